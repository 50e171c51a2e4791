package dev.runline.harness.program.make;

import dev.runline.harness.program.model.CommandText;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.Platform;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.RunVariables;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The programs that one Makefile of the older llvm-test declares, and those of the folders that it lists. */
public final class Makefile {
    /** Stands for the Makefile's folder in values, where a space in the real path would split a word. */
    static final String HERE = "/\uE123";

    private static final String NAME = "Makefile";
    private static final Pattern OF_THE_SUITE =
            Pattern.compile("(?ms)Makefile\\.(multisrc|singlesrc|programs)|^PARALLEL_DIRS\\b"
                    + "|\\A(?=.*^PROG\\b).*^(RUN_OPTIONS|STDIN_FILENAME|FP_TOLERANCE|FP_ABSTOLERANCE)\\b"
                    + "|\\A(?=.*^LEVEL\\b).*^(DIRS|PROG)\\b");
    private static final String SOURCES = "$(wildcard $(addprefix $(SourceDir)/*.,c cpp cc C f))";

    /** What the compilers of its time accepted without being asked. */
    private static final List<String> OLD_C = List.of(
            "-w",
            "-fcommon",
            "-fgnu89-inline",
            "-Wno-implicit-int",
            "-Wno-implicit-function-declaration",
            "-Wno-int-conversion",
            "-Wno-incompatible-pointer-types",
            "-Wno-return-type");

    private static final List<String> OLD_CXX = List.of("-w", "-std=gnu++14", "-fpermissive", "-Wno-narrowing");

    private final Path folder;
    private final Size size;
    private final Target target;
    private final MakeVariables variables;

    private Makefile(Path folder, Size size, Target target) {
        this.target = target;
        this.folder = folder;
        this.size = size;
        this.variables = new MakeVariables(folder);
    }

    /** Whether the folder has a Makefile of that kind. Any other is no concern of runline's. */
    public static boolean isIn(Path folder) {
        return Files.isRegularFile(folder.resolve(NAME))
                && OF_THE_SUITE.matcher(TextFile.read(folder.resolve(NAME))).find();
    }

    /** The highest folder from which such Makefiles lead down to this one. */
    public static Optional<Path> top(Path folder) {
        return Stream.iterate(folder, above -> above != null && isIn(above), Path::getParent)
                .reduce((below, above) -> above);
    }

    public static List<Program> programs(Path folder, Size size, Target target) {
        try {
            return new Makefile(folder, size, target).read();
        } catch (NotUnderstoodException e) {
            return List.of(
                    Program.unsupported(folder, e.at(folder.resolve(NAME), 1).reason()));
        } catch (BadInputException | InvalidPathException e) {
            return List.of(Program.unsupported(folder, String.valueOf(e.getMessage())));
        }
    }

    static Path resolve(Path folder, String name) {
        return folder.resolve(name.replace(HERE, folder.toString())).normalize();
    }

    private List<Program> read() {
        define("PROJ_SRC_DIR", HERE);
        define("BUILD_SRC_DIR", HERE);
        define("PROJ_SRC_ROOT", HERE + "/$(LEVEL)");
        define("SourceDir", HERE + "/");
        define("ARCH", target.processor().equals("x86_64") ? "x86_64" : target.arch());
        define("ENDIAN", target.endian());
        List.of("OS", "TARGET_OS", "HOST_OS").forEach(name -> define(name, Platform.system()));
        define("USE_F2C", "1");
        size.macro().ifPresent(name -> define(name, "1"));
        var reader = new MakeReader(variables, folder);
        reader.read(folder.resolve(NAME));
        var programs = new ArrayList<Program>();
        if (reader.includes("singlesrc")) {
            List<String> skipped = MakeVariables.words(variables.get("PROGRAMS_TO_SKIP"));
            sources().stream()
                    .filter(source -> !skipped.contains(Language.stem(source)))
                    .forEach(source -> programs.add(program(Language.stem(source), false, List.of(source))));
        } else if (variables.isDefined("PROG") || reader.includes("multisrc")) {
            programs.add(program(variables.read("PROG", Makefile::programName), true, sources()));
        }
        for (String list : List.of("DIRS", "PARALLEL_DIRS")) {
            variables.read(list, this::subfolders).forEach(below -> programs.addAll(programs(below, size, target)));
        }
        return programs;
    }

    private static String programName(String text) {
        if (!text.matches("[^\\s/.][^\\s/]*")) {
            throw new NotUnderstoodException("PROG must be one program's name, not '" + text + "'");
        }
        return text;
    }

    private List<Path> subfolders(String names) {
        // Some lists are made by a wildcard, which also finds folders that hold neither a Makefile nor a program.
        List<Path> folders = MakeVariables.words(names).stream()
                .map(name -> resolve(folder, name))
                .distinct()
                .toList();
        if (folders.stream()
                .anyMatch(below -> !below.startsWith(folder) || below.equals(folder) || Files.isSymbolicLink(below))) {
            throw new NotUnderstoodException("runline follows only plain folders below this one");
        }
        return folders.stream()
                .filter(below -> !below.endsWith("MicroBenchmarks")
                        && (!Files.exists(below) || Files.exists(below.resolve(NAME)) || Expectation.hasAnyIn(below)))
                .toList();
    }

    private List<Path> sources() {
        String names =
                variables.has("Source") ? variables.get("Source") : variables.expand("$(ExtraSource) " + SOURCES);
        Path home = resolve(folder, variables.get("SourceDir"));
        return MakeVariables.words(names).stream()
                .map(name -> name.startsWith("/") || Files.exists(resolve(folder, name))
                        ? resolve(folder, name)
                        : resolve(home, name))
                .distinct()
                .toList();
    }

    private Program program(String name, boolean whole, List<Path> files) {
        if (files.isEmpty()) {
            throw new NotUnderstoodException("'" + name + "' has no sources");
        }
        var sources = new ArrayList<Program.Source>();
        for (Path file : files) {
            boolean cxx = Language.of(file).equals(Optional.of(Language.CXX));
            sources.add(new Program.Source(
                    file,
                    Stream.of(
                                    cxx ? OLD_CXX : OLD_C,
                                    size.flags(),
                                    List.of("-I" + resolve(folder, variables.get("SourceDir"))),
                                    words("CPPFLAGS"),
                                    words(cxx ? "CXXFLAGS" : "CFLAGS"),
                                    words("TARGET_FLAGS"))
                            .flatMap(List::stream)
                            .toList()));
        }
        var build = new Program.Build(
                sources,
                Stream.concat(words("LDFLAGS").stream(), words("LIBS").stream()).toList(),
                Optional.empty());
        CommandText run = command("RUN_OPTIONS");
        Optional<Path> stdin = run.stdin().or(() -> value("STDIN_FILENAME")).map(file -> resolve(folder, file));
        Expectation expectation =
                variables.read("FP_TOLERANCE", unused -> RunVariables.expectation(folder.resolve(name), this::value));
        return new Program(
                name,
                folder,
                whole,
                build,
                new Program.Input(words("RUN_OPTIONS"), stdin, Optional.empty()),
                expectation,
                Optional.empty());
    }

    private Optional<String> value(String name) {
        return Optional.of(variables.get(name)).filter(text -> !text.isEmpty());
    }

    private List<String> words(String variable) {
        return command(variable).words().stream()
                .map(word -> word.replace(HERE, folder.toString()))
                .toList();
    }

    private CommandText command(String variable) {
        return variables.read(variable, text -> RunVariables.words(variable, text));
    }

    private void define(String name, String value) {
        variables.assign(name, "=", value, folder.resolve(NAME), 1);
    }
}
