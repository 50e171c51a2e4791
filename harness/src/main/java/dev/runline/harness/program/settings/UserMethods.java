package dev.runline.harness.program.settings;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.method.DriverMethod;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.method.UserMethod;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.CommandTemplate;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the {@code [methods.NAME]} table of a method that is not built in. */
final class UserMethods {
    /** {@code inputs} has no effect, and is accepted for the settings that have it. */
    private static final List<String> COMMAND_KEYS =
            List.of("build", "build_cxx", "run", "languages", "suffixes", "inputs");

    private static final List<String> DRIVER_KEYS = List.of("cc", "cxx", "flags", "lto", "pgo");

    private UserMethods() {}

    /** {@code under} is the command line's, which replaces the table's. */
    static Method read(TomlTable all, String name, BuildOptions.Mode mode, List<String> under) {
        TomlTable table = all.table(name).allowing(BuildStep.words(COMMAND_KEYS, DRIVER_KEYS, "run_under"));
        if (!name.matches("[A-Za-z0-9][\\w+-]*")
                || List.of("bitcode", "f2c", "run", "output", "report").contains(name)) {
            throw all.error(
                    name, "'" + name + "' cannot name a method; choose another word of letters, digits, - and _");
        }
        boolean driver = table.has("cc") || table.has("cxx");
        for (String key : driver ? COMMAND_KEYS : DRIVER_KEYS) {
            if (table.has(key)) {
                throw table.error(
                        key, "'" + key + "' is for a method " + (driver ? "without" : "with") + " 'cc' or 'cxx'");
            }
        }
        List<String> runner = under.isEmpty() ? Words.command(table, "run_under") : under;
        return driver ? driver(table, name, mode, runner) : ofCommands(all, name, runner);
    }

    private static DriverMethod driver(TomlTable table, String name, BuildOptions.Mode asked, List<String> under) {
        BuildOptions.Lto lto = asked.lto();
        if (table.isString("lto") && !table.requiredString("lto").equals("thin")) {
            throw table.error("lto", "'lto' must be true, false or \"thin\"");
        } else if (table.has("lto")) {
            lto = table.isString("lto")
                    ? BuildOptions.Lto.THIN
                    : table.bool("lto").orElseThrow() ? BuildOptions.Lto.FULL : BuildOptions.Lto.OFF;
        }
        var mode = new BuildOptions.Mode(lto, table.bool("pgo").orElse(asked.pgo()), asked.stats());
        List<String> cc = Words.command(table, "cc");
        List<String> cxx = Words.command(table, "cxx");
        if (cc.isEmpty() && cxx.isEmpty()) {
            throw table.error(table.has("cc") ? "cc" : "cxx", "the compiler's command is empty");
        }
        return driver(name, cc, cxx, Words.read(table, "flags").orElse(List.of()), under, mode);
    }

    /** Where one compiler is not named, it is the other's companion: {@code g++-12} for {@code gcc-12}. */
    static DriverMethod driver(
            String name,
            List<String> cc,
            List<String> cxx,
            List<String> flags,
            List<String> under,
            BuildOptions.Mode mode) {
        return new DriverMethod(
                name,
                cc.isEmpty() ? companion(cxx, Map.of("clang++", "clang", "g++", "gcc", "c++", "cc")) : cc,
                cxx.isEmpty() ? companion(cc, Map.of("clang", "clang++", "gcc", "g++", "cc", "c++")) : cxx,
                flags,
                under,
                mode,
                false);
    }

    private static List<String> companion(List<String> command, Map<String, String> others) {
        // The compiler may follow a launcher, such as ccache.
        for (int at = 0; at < command.size() && !command.get(at).startsWith("-"); at++) {
            Matcher name = Pattern.compile("(.*[-/]|)([a-z+]+)(-[\\d.]+|)").matcher(command.get(at));
            if (name.matches() && others.containsKey(name.group(2))) {
                var words = new ArrayList<>(command);
                words.set(at, name.group(1) + others.get(name.group(2)) + name.group(3));
                return words;
            }
        }
        return List.of();
    }

    private static UserMethod ofCommands(TomlTable all, String name, List<String> under) {
        TomlTable table = all.table(name);
        List<CommandTemplate> build = commands(table, "build");
        List<CommandTemplate> cxx = table.has("build_cxx") ? commands(table, "build_cxx") : build;
        List<CommandTemplate> run = commands(table, "run");
        if (run.size() > 1 || (run.isEmpty() && build.isEmpty() && cxx.isEmpty())) {
            throw all.error(
                    name,
                    "the method '" + name
                            + "' needs 'build' commands that write %exe, or one 'run' command, or a compiler as 'cc'");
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
                cxx,
                command.uses("%args") ? command : new CommandTemplate(command.text() + " %args"),
                under,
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
        List<String> usual = table.has("suffixes")
                ? List.of()
                : table.has("build_cxx") && !table.has("build") ? List.of("c++") : List.of("c", "c++", "fortran");
        var languages = EnumSet.noneOf(Language.class);
        for (String word : table.strings("languages").orElse(usual)) {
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
