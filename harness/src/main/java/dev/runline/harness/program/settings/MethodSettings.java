package dev.runline.harness.program.settings;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.method.CbeMethod;
import dev.runline.harness.program.method.Compilers;
import dev.runline.harness.program.method.InterpreterMethod;
import dev.runline.harness.program.method.JitMethod;
import dev.runline.harness.program.method.LlcMethod;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.method.NativeMethod;
import dev.runline.harness.program.method.Toolset;
import dev.runline.harness.program.method.UserMethod;
import dev.runline.harness.program.model.CommandTemplate;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.suite.toml.SuiteSettings;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The methods that one folder knows: the built-in ones and those of the {@code [methods]} tables down to it. */
public final class MethodSettings {
    private static final List<String> USUAL = List.of(Method.NATIVE, Method.LLC, Method.JIT);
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
    /** {@code inputs} has no effect, and is accepted for the settings that have it. */
    private static final List<String> USER_KEYS =
            List.of("build", "run", "run_under", "languages", "suffixes", "inputs");

    private final Map<String, Method> methods = new LinkedHashMap<>();
    private final SuiteSettings settings;
    private final ProgramChoices.Tools chosen;
    private final Toolset toolset;

    public MethodSettings(SuiteSettings settings, ProgramChoices.Tools chosen) {
        this.settings = settings;
        this.chosen = chosen;
        List<String> llcFlags = words(Method.LLC, "llc_flags").orElse(List.of());
        List<String> llcUnder = under(nearest(Method.LLC, "run_under"));
        List<String> trial = chosen.llcBetaFlags()
                .or(() -> words(Method.LLC_BETA, "llc_flags"))
                .orElse(TRIAL_FLAGS);
        add(new NativeMethod(under(nearest(Method.NATIVE, "run_under"))));
        add(new LlcMethod(Method.LLC, llcFlags, llcUnder));
        add(new CbeMethod(
                tool(Method.CBE, "cc", tool(Method.NATIVE, "cc", "gcc")),
                words(Method.CBE, "flags").orElse(List.of()),
                under(nearest(Method.CBE, "run_under"))));
        add(new JitMethod(words(Method.JIT, "lli_flags").orElse(List.of())));
        add(new InterpreterMethod(words(Method.INTERPRETER, "lli_flags").orElse(List.of())));
        add(new LlcMethod(Method.LLC_BETA, BuildStep.words(llcFlags, trial), llcUnder));
        for (TomlTable file : settings.files()) {
            TomlTable all = file.table("methods");
            for (String name : all.keys()) {
                // Settings from before cbe was built in may define a method of that name.
                boolean own = !BUILT_IN_KEYS.containsKey(name)
                        || (name.equals(Method.CBE)
                                && (all.table(name).has("build")
                                        || all.table(name).has("run")));
                all.table(name).allowing(own ? USER_KEYS : requireNonNull(BUILT_IN_KEYS.get(name)));
                if (own) {
                    add(userMethod(all, name));
                }
            }
        }
        toolset = new Toolset(
                compilers(Method.NATIVE, "gcc", "g++"), compilers(Method.LLC, "clang", "clang++"),
                words(Method.LLC, "opt_flags").orElse(List.of()), chosen.f2c());
    }

    public Set<String> names() {
        return methods.keySet();
    }

    public Optional<Method> named(String name) {
        return Optional.ofNullable(methods.get(name));
    }

    /** Those that run when nobody chooses: three built-in ones, and any that the user took the trouble to set up. */
    List<String> usual() {
        boolean trial = chosen.llcBetaFlags().isPresent()
                || words(Method.LLC_BETA, "llc_flags").isPresent();
        boolean cbe =
                settings.files().stream().anyMatch(file -> file.table("methods").has(Method.CBE));
        return names().stream()
                .filter(name -> USUAL.contains(name)
                        || (cbe && name.equals(Method.CBE))
                        || !Method.BUILT_IN.contains(name)
                        || (trial && name.equals(Method.LLC_BETA)))
                .toList();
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
        return located(table, key, table.string(key).orElse(usual));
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

    private static List<String> under(TomlTable table) {
        var words = new ArrayList<>(Words.read(table, "run_under").orElse(List.of()));
        if (!words.isEmpty()) {
            words.set(0, located(table, "run_under", words.get(0)));
        }
        return words;
    }

    /** A tool with a slash in its name is found from the file that names it. */
    private static String located(TomlTable table, String key, String tool) {
        return tool.contains("/") ? table.resolve(key, tool).toString() : tool;
    }

    private static UserMethod userMethod(TomlTable all, String name) {
        TomlTable table = all.table(name);
        if (!name.matches("[A-Za-z0-9][\\w+-]*")
                || List.of("bitcode", "f2c", "run", "output", "report").contains(name)) {
            throw all.error(
                    name, "'" + name + "' cannot name a method; choose another word of letters, digits, - and _");
        }
        List<CommandTemplate> build = commands(table, "build");
        List<CommandTemplate> run = commands(table, "run");
        if (run.size() > 1 || (run.isEmpty() && build.isEmpty())) {
            throw all.error(
                    name, "the method '" + name + "' needs 'build' commands that write %exe, or one 'run' command");
        }
        List<String> suffixes = table.strings("suffixes").orElse(List.of());
        for (String suffix : suffixes) {
            if (!suffix.matches("\\.[^./]+")
                    || Language.of(Path.of("a" + suffix)).isPresent()) {
                throw table.error(
                        "suffixes",
                        "'" + suffix
                                + "' must be a dot and a word that no known language has; for those, use 'languages'");
            }
        }
        CommandTemplate command = run.isEmpty() ? new CommandTemplate("%exe") : run.get(0);

        return new UserMethod(
                name,
                build,
                command.uses("%args") ? command : new CommandTemplate(command.text() + " %args"),
                under(table),
                languages(table),
                suffixes);
    }

    private static List<CommandTemplate> commands(TomlTable table, String key) {
        return CommandTemplate.read(table, key, UserMethod.PLACEHOLDERS).stream()
                .map(command -> command.locatedFrom(table.folder()))
                .toList();
    }

    private static Set<Language> languages(TomlTable table) {
        List<String> known = Stream.of(Language.values()).map(Language::word).toList();
        var languages = EnumSet.noneOf(Language.class);
        for (String word :
                table.strings("languages").orElse(table.has("suffixes") ? List.of() : List.of("c", "c++", "fortran"))) {
            if (!known.contains(word)) {
                throw table.error("languages", "unknown language '" + word + "'" + Spelling.suggest(word, known));
            }
            Stream.of(Language.values())
                    .filter(each -> each.word().equals(word))
                    .forEach(languages::add);
        }
        return languages;
    }
}
