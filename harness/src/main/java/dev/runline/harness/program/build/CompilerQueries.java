package dev.runline.harness.program.build;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.program.model.CompilerFlags;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Asks a suite's compilers what they build for and which flags they take. */
public final class CompilerQueries {
    /** These name files, perhaps from a program's folder, and every compiler takes them. */
    private static final String NAMES_FILES = "-[IiLl].*|[^-].*";

    /** What the compilers have answered in this run, so that each question is asked once. */
    public static final class Answers {
        private final Map<List<String>, Optional<String>> byQuestion = new ConcurrentHashMap<>();
    }

    private final Toolbox toolbox;
    private final Answers answers;

    public CompilerQueries(Toolbox toolbox, Answers answers) {
        this.toolbox = toolbox;
        this.answers = answers;
    }

    /** {@code compiler} is a command, with any flags. */
    public Target target(List<String> compiler) {
        return Target.of(ask(BuildStep.words(portable(compiler), "-dM", "-E", "probe.c"), "probe.c", "")
                .orElse(""));
    }

    /** Whether the command makes an executable of the source. */
    public boolean builds(List<String> compiler, String source, boolean cxx, List<String> flags) {
        String file = cxx ? "probe.cpp" : "probe.c";
        return ask(BuildStep.words(compiler, file, flags), file, source).isPresent();
    }

    /** The flags, each with its argument, that the compiler does not know. */
    public List<List<String>> rejected(List<String> compiler, List<String> flags) {
        List<String> doubtful = CompilerFlags.without(flags, NAMES_FILES + "|-[DU].*");
        return doubtful.isEmpty() || takes(compiler, doubtful)
                ? List.of()
                : CompilerFlags.grouped(doubtful).stream()
                        .filter(flag -> !takes(compiler, flag))
                        .toList();
    }

    /** What the compiler makes of a C source at {@code -O2}; empty if it fails. */
    public Optional<String> output(List<String> compiler, String source) {
        return ask(BuildStep.words(compiler, "-O2", "-w", "-c", "probe.c", "-o", "-"), "probe.c", source);
    }

    /** Whether a command that starts programs succeeds though the program fails. An emulator's refusal is no success. */
    public boolean hidesFailure(List<String> under) {
        return find("false")
                .flatMap(failing -> ask(BuildStep.words(under, failing), "probe", ""))
                .isPresent();
    }

    /** Where the suite's PATH has the tool. */
    public Optional<Path> find(String tool) {
        try {
            return tool.contains("/")
                    ? Optional.of(Path.of(tool)).filter(Files::isRegularFile)
                    : toolbox.environment().which(tool, Path.of("/"));
        } catch (IOException e) {
            throw BadInputException.in(Path.of(tool), "look for", e);
        }
    }

    private boolean takes(List<String> compiler, List<String> flags) {
        return ask(BuildStep.words(compiler, flags, "-w", "-fsyntax-only", "probe.c"), "probe.c", "int probe;\n")
                .isPresent();
    }

    /** The command without the flags that could fail outside a program's folder. */
    public static List<String> portable(List<String> compiler) {
        return CompilerFlags.without(compiler, "-include.*|-imacros.*");
    }

    /** What the command prints in a folder that has only that file; empty if it fails or is missing. */
    private Optional<String> ask(List<String> words, String file, String text) {
        return find(words.get(0))
                .flatMap(tool -> answers.byQuestion.computeIfAbsent(
                        BuildStep.words(tool, words, text),
                        unused -> run(tool, words.subList(1, words.size()), file, text)));
    }

    private Optional<String> run(Path tool, List<String> arguments, String file, String text) {
        try {
            Path folder = Files.createTempDirectory("runline-probe");
            try {
                Files.write(folder.resolve(file), Utf8.encode(text));
                Query query = Query.run(Command.of(tool, arguments, folder, toolbox.environment()));
                return Optional.of(query.output()).filter(unused -> query.exit().succeeded());
            } finally {
                FileTrees.delete(folder);
            }
        } catch (IOException e) {
            throw BadInputException.in(tool, "run", e);
        }
    }
}
