package dev.runline.harness.program.settings;

import dev.runline.harness.fragment.script.Condition;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.CompilerFlags;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.GoogleBenchmark;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.suite.toml.SuiteSettings;
import dev.runline.harness.support.compare.Tolerance;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Spelling;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The {@code [program]} tables in force for one program. Flags add up from the root down; otherwise the last table wins. */
public final class ProgramSettings {
    private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(500);
    /** A program of Google Benchmark spends half a second on each of what may be thousands of benchmarks. */
    private static final Duration BENCHMARKS_TIMEOUT = Duration.ofHours(2);

    private static final List<String> KEYS = List.of(
            "flags",
            "cflags",
            "cxxflags",
            "ldflags",
            "libraries",
            "arguments",
            "stdin",
            "data",
            "timeout",
            "memory_mb",
            "relative_tolerance",
            "absolute_tolerance",
            "ignore_whitespace",
            "hash",
            "requires",
            "xfail",
            "methods");
    private static final List<String> SIZES =
            Stream.of(Size.values()).map(Size::word).toList();
    private static final List<String> FOLDER_KEYS = List.of("name", "sources", "external", "for");

    private final SuiteSettings settings;
    private final ProgramChoices choices;
    private final List<TomlTable> tables = new ArrayList<>();

    public ProgramSettings(SuiteSettings settings, Program program, ProgramChoices choices) {
        this.settings = settings;
        this.choices = choices;
        for (TomlTable file : settings.files()) {
            TomlTable table = table(file);
            add(table);
            // A file from the command line lies in no program's folder.
            if (file.folder().equals(program.folder())
                    || choices.tools().options().settings().contains(file.file())) {
                add(table.table("for").table(program.name()));
            }
        }
    }

    /** A file's table, with every key in it checked, also those for other sizes and programs. */
    public static TomlTable table(TomlTable file) {
        TomlTable table = checked(file.table("program"), FOLDER_KEYS);
        for (String name : table.table("for").keys()) {
            checked(table.table("for").table(name), List.of());
        }
        return table;
    }

    private static TomlTable checked(TomlTable table, List<String> moreKeys) {
        table.allowing(BuildStep.words(KEYS, SIZES, moreKeys));
        SIZES.forEach(size -> table.table(size).allowing(KEYS));
        return table;
    }

    private void add(TomlTable table) {
        tables.add(table);
        tables.add(table.table(choices.size().word()));
    }

    /** {@code home} is where its stdin and data are if that is not beside the settings, as for an external. */
    public Program applyTo(Program program, Optional<Path> home) {
        Program refined = GoogleBenchmark.recognize(
                program.with(build(program.build()), input(program, home), expectation(program.expectation())),
                choices.size());
        if (!settings.isSupported()) {
            return refined.unsupported(
                    Places.show(settings.nearest("unsupported").file()) + ": the folder is marked as unsupported");
        }
        for (TomlTable table : tables) {
            for (String requirement : table.stringOrStrings("requires").orElse(List.of())) {
                if (!holds(table, requirement)) {
                    return refined.unsupported(String.valueOf(
                            table.error("requires", "requires " + requirement).getMessage()));
                }
            }
        }
        return refined;
    }

    /** {@code timeout} is the command line's. */
    public RunPolicy policy(Optional<Duration> timeout, MethodSettings methods, Expectation expectation) {
        Duration usual = expectation.kind() == Expectation.Kind.BENCHMARKS ? BENCHMARKS_TIMEOUT : USUAL_TIMEOUT;
        Duration own = last("timeout").seconds("timeout").or(settings::timeout).orElse(usual);
        double megabytes = Math.min(last("memory_mb").number("memory_mb").orElse(0.0), 1e12);
        return new RunPolicy(
                timeout.orElse(own),
                (long) (megabytes * (1 << 20)),
                Set.copyOf(methodNames("xfail", BuildStep.words(List.copyOf(methods.names()), Method.CC, "*"))
                        .orElse(List.of())));
    }

    /** The methods that are asked for, by name, before any is skipped. */
    public List<String> methods(MethodSettings known) {
        Optional<List<String>> own = methodNames("methods", known.names());
        List<String> asked = known.isCcAskedFor() ? List.of(Method.CC) : List.of();
        List<String> chosen = choices.methods().orElseGet(() -> asked.isEmpty() ? own.orElseGet(known::usual) : asked);
        return BuildStep.words(chosen, choices.added(), chosen.isEmpty() || choices.bless() ? List.of() : asked);
    }

    private Optional<List<String>> methodNames(String key, Collection<String> known) {
        Optional<List<String>> names = last(key).stringOrStrings(key);
        for (String name : names.orElse(List.of())) {
            if (!known.contains(name)) {
                throw last(key).error(key, "unknown method '" + name + "'" + Spelling.suggest(name, known));
            }
        }
        return names;
    }

    private boolean holds(TomlTable table, String requirement) {
        try {
            return Condition.parse(requirement.strip()).holds(settings.features());
        } catch (IllegalArgumentException e) {
            throw table.error("requires", "in '" + requirement + "': " + e.getMessage());
        }
    }

    private Program.Build build(Program.Build build) {
        BuildOptions.Flags users = choices.tools().options().flags();
        List<Program.Source> sources = build.sources().stream()
                .map(source -> new Program.Source(
                        source.file(),
                        users.of(source.is(Language.CXX))
                                .around(BuildStep.words(
                                        source.flags(),
                                        all("flags"),
                                        all(source.is(Language.CXX) ? "cxxflags" : "cflags")))))
                .toList();
        List<String> libraries = all("libraries").stream()
                .map(library -> library.matches("-.*|.*/.*|.*\\.(a|o|so)") ? library : "-l" + library)
                .toList();
        return new Program.Build(
                sources,
                BuildStep.words(build.linkFlags(), all("ldflags"), libraries, users.link()),
                build.generation(),
                // After -x, the objects would be read as sources.
                CompilerFlags.without(users.of(build.has(Language.CXX)).around(build.driverFlags()), "-x.*"));
    }

    private Program.Input input(Program program, Optional<Path> home) {
        Program.Input given = program.input();
        TomlTable table = last("stdin");
        Optional<Path> stdin = table.string("stdin")
                .map(name -> table.folder().relativize(table.resolve("stdin", name)))
                .map(name -> home.orElse(table.folder()).resolve(name).normalize())
                .or(() -> program.expectation()
                        .referenceInput(choices.size())
                        .filter(unused -> given.stdin().isEmpty()))
                .or(given::stdin);
        return new Program.Input(
                Words.read(last("arguments"), "arguments").orElse(given.arguments()),
                stdin,
                data(home).or(given::data));
    }

    private Optional<List<Program.DataFile>> data(Optional<Path> home) {
        TomlTable table = last("data");
        Path folder = home.orElse(table.folder());
        return table.stringOrStrings("data")
                .map(patterns -> files(table, "data", patterns, folder).stream()
                        .map(file -> new Program.DataFile(
                                file,
                                String.valueOf(file.startsWith(folder) ? folder.relativize(file) : file.getFileName())))
                        .toList());
    }

    /** The files that patterns match. One that matches nothing stays, so that it is reported as missing. */
    public static List<Path> files(TomlTable table, String key, List<String> patterns, Path folder) {
        var files = new LinkedHashSet<Path>();
        for (String pattern : patterns) {
            table.resolve(key, pattern);
            List<String> matches = Glob.expand(pattern, folder);
            (matches.isEmpty() ? List.of(pattern) : matches)
                    .forEach(name -> files.add(folder.resolve(name).normalize()));
        }
        return List.copyOf(files);
    }

    private Expectation expectation(Expectation given) {
        Tolerance tolerance = given.tolerance();
        tolerance = last("relative_tolerance")
                .number("relative_tolerance")
                .map(tolerance::withRelative)
                .orElse(tolerance);
        tolerance = last("absolute_tolerance")
                .number("absolute_tolerance")
                .map(tolerance::withAbsolute)
                .orElse(tolerance);
        tolerance = last("ignore_whitespace")
                .bool("ignore_whitespace")
                .map(tolerance::ignoringWhitespace)
                .orElse(tolerance);
        Expectation.Kind kind = last("hash")
                .bool("hash")
                .map(hash -> hash ? Expectation.Kind.HASH : Expectation.Kind.OUTPUT)
                .orElse(given.kind());
        return given.with(kind, tolerance);
    }

    private List<String> all(String key) {
        return tables.stream()
                .flatMap(table -> Words.read(table, key).orElse(List.of()).stream())
                .toList();
    }

    private TomlTable last(String key) {
        return tables.stream()
                .reduce((earlier, later) -> later.has(key) ? later : earlier)
                .orElseThrow();
    }
}
