package dev.runline.harness.program.settings;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Environment;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.CompilerQueries;
import dev.runline.harness.program.method.CbeMethod;
import dev.runline.harness.program.method.Compilers;
import dev.runline.harness.program.method.DriverMethod;
import dev.runline.harness.program.method.InterpreterMethod;
import dev.runline.harness.program.method.JitMethod;
import dev.runline.harness.program.method.LlcMethod;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.method.Toolset;
import dev.runline.harness.program.method.UserMethod;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.suite.toml.SuiteSettings;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The methods that one folder knows: the built-in ones and those of the {@code [methods]} tables down to it. */
public final class MethodSettings {

    private static final List<String> TRIAL_FLAGS = List.of("-regalloc=basic");
    private static final Map<String, List<String>> BUILT_IN_KEYS = Map.of(
            Method.NATIVE,
            List.of("cc", "cxx", "flags", "run_under"),
            Method.LLC,
            List.of("cc", "cxx", "flags", "opt_flags", "llc_flags", "run_under"),
            Method.CBE,
            List.of("cc", "flags", "run_under"),
            Method.LLC_BETA,
            List.of("llc_flags"),
            Method.JIT,
            List.of("lli_flags"),
            Method.INTERPRETER,
            List.of("lli_flags"));

    private final Map<String, Method> methods = new LinkedHashMap<>();
    private final SuiteSettings settings;
    private final ProgramChoices.Tools chosen;
    private final Toolset toolset;
    private final Environment inherited;
    private final boolean askedForCc;

    /** {@code inherited} is the user's own environment. */
    public MethodSettings(
            SuiteSettings settings,
            ProgramChoices.Tools chosen,
            Environment inherited,
            CompilerQueries.Answers answers) {
        this.settings = settings;
        this.chosen = chosen;
        this.inherited = inherited;
        BuildOptions options = chosen.options();
        this.toolset = new Toolset(
                compilers(Method.NATIVE, "gcc", "g++"),
                compilers(Method.LLC, "clang", "clang++"),
                words(Method.LLC, "opt_flags").orElse(List.of()),
                chosen.f2c(),
                options,
                new CompilerQueries(settings.toolbox(), answers));
        Map<String, Method> own = userMethods(options);
        this.askedForCc = options.namesCompiler()
                || (options.mode().needingDriver().isPresent()
                        && own.values().stream().noneMatch(DriverMethod.class::isInstance));
        if (askedForCc) {
            own.put(Method.CC, commandLineMethod(options));
        }
        List<DriverMethod> drivers = own.values().stream()
                .filter(DriverMethod.class::isInstance)
                .map(DriverMethod.class::cast)
                .toList();
        // The emulator of a cross compiler is not for the methods that build for this machine.
        boolean emulated = !options.under().isEmpty()
                && drivers.stream().anyMatch(driver -> target(driver).isForeign());
        addBuiltIn(emulated ? List.of() : options.under(), !drivers.isEmpty());
        methods.putAll(own);
    }

    private Map<String, Method> userMethods(BuildOptions options) {
        var own = new LinkedHashMap<String, Method>();
        for (TomlTable file : settings.files()) {
            TomlTable all = file.table("methods");
            for (String name : all.keys()) {
                // Settings from before cbe was built in may define a method of that name.
                if (!BUILT_IN_KEYS.containsKey(name)
                        || (name.equals(Method.CBE)
                                && (all.table(name).has("build")
                                        || all.table(name).has("run")))) {
                    own.put(name, UserMethods.read(all, name, options.mode(), options.under()));
                } else {
                    all.table(name).allowing(requireNonNull(BUILT_IN_KEYS.get(name)));
                }
            }
        }
        return own;
    }

    private DriverMethod commandLineMethod(BuildOptions options) {
        Compilers system = toolset.system();
        return options.namesCompiler()
                ? UserMethods.driver(
                        Method.CC,
                        usersCompiler("--cc", options.cc()),
                        usersCompiler("--cxx", options.cxx()),
                        List.of(),
                        options.under(),
                        options.mode())
                : UserMethods.driver(
                        Method.CC,
                        List.of(system.cc()),
                        List.of(system.cxx()),
                        system.flags(),
                        under(Method.NATIVE, options.under()),
                        options.mode());
    }

    /** Who says {@code --cc clang} means the clang of their own PATH, if it has one, and not the embedded one. */
    private List<String> usersCompiler(String flag, List<String> command) {
        if (command.isEmpty()) {
            return command;
        }
        String name = command.get(0);
        Path found = inherited
                .which(name, Path.of("/"))
                .filter(unused -> settings.embedded().isPresent() && !name.contains("/"))
                .or(() -> toolset.queries().find(name))
                .filter(Files::isExecutable)
                .orElseThrow(() -> new BadInputException(flag + ": '" + name + "' is "
                        + (name.contains("/") ? "not an executable file" : "not on PATH")));
        return BuildStep.words(found, command.subList(1, command.size()));
    }

    private void addBuiltIn(List<String> under, boolean besideDriver) {
        Compilers system = toolset.system();
        List<String> llcFlags = words(Method.LLC, "llc_flags").orElse(List.of());
        List<String> trial = chosen.llcBetaFlags()
                .or(() -> words(Method.LLC_BETA, "llc_flags"))
                .orElse(TRIAL_FLAGS);
        var mode = new BuildOptions.Mode(
                BuildOptions.Lto.OFF, false, chosen.options().mode().stats());
        add(new DriverMethod(
                Method.NATIVE,
                List.of(system.cc()),
                List.of(system.cxx()),
                system.flags(),
                under(Method.NATIVE, under),
                mode,
                besideDriver));
        add(new LlcMethod(Method.LLC, llcFlags, under(Method.LLC, under)));
        add(new CbeMethod(
                tool(Method.CBE, "cc", system.cc()),
                words(Method.CBE, "flags").orElse(List.of()),
                under(Method.CBE, under)));
        add(new JitMethod(words(Method.JIT, "lli_flags").orElse(List.of())));
        add(new InterpreterMethod(words(Method.INTERPRETER, "lli_flags").orElse(List.of())));
        add(new LlcMethod(Method.LLC_BETA, BuildStep.words(llcFlags, trial), under(Method.LLC, under)));
    }

    public Set<String> names() {
        return methods.keySet();
    }

    public Optional<Method> named(String name) {
        return Optional.ofNullable(methods.get(name));
    }

    /** Whether the command line has made the method {@code cc}, which then runs whatever else is chosen. */
    boolean isCcAskedFor() {
        return askedForCc;
    }

    /** Those that run when nobody chooses: three built-in ones, and any that the user took the trouble to set up. */
    List<String> usual() {
        boolean trial = chosen.llcBetaFlags().isPresent()
                || words(Method.LLC_BETA, "llc_flags").isPresent();
        return names().stream()
                .filter(name -> switch (name) {
                    case Method.LLC -> isMeant(name, "llc");
                    case Method.JIT -> isMeant(name, "lli");
                    case Method.CBE -> hasTable(name);
                    case Method.LLC_BETA -> trial;
                    default -> !name.equals(Method.INTERPRETER);
                })
                .toList();
    }

    /** A suite that has a method of its own, and not LLVM's tools, is not testing LLVM. */
    private boolean isMeant(String method, String tool) {
        if (settings.embedded().isPresent() || hasTable(method) || Method.BUILT_IN.containsAll(names())) {
            return true;
        }
        Optional<Path> found = toolset.queries().find(tool);
        return found.isPresent()
                && (!found.equals(inherited.which(tool, Path.of("/")))
                        || toolset.queries().find(toolset.frontEnd().cc()).isPresent());
    }

    private boolean hasTable(String method) {
        return settings.files().stream().anyMatch(file -> file.table("methods").has(method));
    }

    /** What the method cannot honour among the command line's flags. */
    public Optional<String> refusal(Method method) {
        boolean foreign = (method instanceof JitMethod || method instanceof InterpreterMethod)
                && !under(Method.LLC, List.of()).isEmpty()
                && target(method).isForeign();
        return foreign ? Optional.of("the target " + target(method).processor()) : method.refusal(toolset);
    }

    /** The command with which a method compiles a language, as far as runline can tell, with the flags of all programs. */
    public List<String> compiler(Method method, boolean cxx) {
        if (method instanceof DriverMethod driver) {
            return driver.command(cxx, toolset);
        }
        List<String> flags = chosen.options().flags().of(cxx).around(List.of());
        Optional<List<String>> cross = method instanceof UserMethod own ? own.crossCompiler(cxx) : Optional.empty();
        if (cross.isPresent()) {
            return BuildStep.words(cross.get(), flags);
        }
        Compilers compilers =
                toolset.queries().find(toolset.frontEnd().of(cxx)).isPresent() ? toolset.frontEnd() : toolset.system();
        return BuildStep.words(compilers.of(cxx), flags, compilers.flags());
    }

    public Target target(Method method) {
        return toolset.queries().target(compiler(method, false));
    }

    /** Whether the file is in a language that runline knows, or that one of the methods has as its own. */
    public boolean isSource(Path file) {
        return Language.of(file).isPresent() || methods.values().stream().anyMatch(method -> method.takesOwn(file));
    }

    public Toolset toolset() {
        return toolset;
    }

    private void add(Method method) {
        methods.put(method.name(), method);
    }

    private Compilers compilers(String method, String cc, String cxx) {
        return new Compilers(
                tool(method, "cc", cc),
                tool(method, "cxx", cxx),
                words(method, "flags").orElse(List.of()));
    }

    private String tool(String method, String key, String usual) {
        TomlTable table = nearest(method, key);
        return Words.located(table, key, table.string(key).orElse(usual));
    }

    private Optional<List<String>> words(String method, String key) {
        return Words.read(nearest(method, key), key);
    }

    private TomlTable nearest(String method, String key) {
        return settings.files().stream()
                .map(file -> file.table("methods").table(method))
                .reduce((above, below) -> below.has(key) ? below : above)
                .orElseThrow();
    }

    private List<String> under(String method, List<String> given) {
        return given.isEmpty() ? Words.command(nearest(method, "run_under"), "run_under") : given;
    }
}
