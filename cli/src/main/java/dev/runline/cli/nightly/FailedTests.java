package dev.runline.cli.nightly;

import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.options.RunOptions;
import dev.runline.cli.programs.ProgramsCommand;
import dev.runline.cli.reduce.ReduceCommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.suite.PrintedNames;
import dev.runline.harness.suite.RunLineTest;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The night's failures that {@code reduce} could take, and how to reduce each with the settings that it ran with. */
final class FailedTests {
    private final Map<String, Failed> byName = new ConcurrentHashMap<>();

    /**
     * A RUN-line test or a program.
     *
     * @param run the options of the command that ran it
     * @param setUp gives {@code reduce} the rest of that command's settings
     */
    record Failed(TestCase test, Toolbox toolbox, RunOptions run, Consumer<ReduceCommand> setUp) {
        /** {@code good} is a folder of sound tools. */
        ReduceCommand command(Optional<Path> good, RunlineInvocation invocation) {
            var command = new ReduceCommand();
            // A folder may hold several programs, which only their names tell apart.
            command.target =
                    Files.isDirectory(test.file()) ? Path.of(test.name().toString()) : test.file();
            command.good = good.orElse(null);
            command.path = run.path;
            command.jobs = run.jobs(invocation);
            command.timeout = run.timeout;
            setUp.accept(command);
            return command;
        }

        /** Its tools as another build of the tree has them. Those of several folders are linked into {@code spare}. */
        Optional<Path> toolsIn(Path other, Path tree, Path spare) throws IOException {
            var folders = new LinkedHashSet<Path>();
            for (String entry : toolbox.environment().get("PATH").orElse("").split(":", -1)) {
                Path folder = Path.of(entry);
                if (folder.isAbsolute()
                        && Files.isDirectory(folder)
                        && folder.toRealPath().startsWith(tree)) {
                    folders.add(other.resolve(tree.relativize(folder.toRealPath())));
                }
            }
            folders.removeIf(folder -> !Files.isDirectory(folder));
            if (folders.size() < 2) {
                return folders.stream().findFirst();
            }
            FileTrees.delete(spare);
            Files.createDirectories(spare);
            for (Path folder : folders) {
                for (String name : FileTrees.names(folder)) {
                    if (!Files.isSymbolicLink(spare.resolve(name))) {
                        Files.createSymbolicLink(spare.resolve(name), folder.resolve(name));
                    }
                }
            }
            return Optional.of(spare);
        }
    }

    /** Before the two run. */
    void watch(CheckCommand check, ProgramsCommand programs) {
        Listener listener = event -> {
            if (!(event instanceof Event.TestFinished finished)
                    || !isReducible(finished.result().verdict())) {
                return;
            } else if (finished.test() instanceof RunLineTest test) {
                add(new Failed(
                        test,
                        test.fragment().setup().toolbox(),
                        check.run,
                        command -> command.params = check.lit.params));
            } else if (finished.test() instanceof ProgramCase test) {
                List<String> methods = methods(test, finished.result().metrics().labels());
                add(new Failed(test, test.setting().suite().toolbox(), programs.run, command -> {
                    command.programs = programs.programs;
                    command.programs.methods = methods;
                    command.programs.added = List.of();
                }));
            }
        };
        check.listeners.add(listener);
        programs.listeners.add(listener);
    }

    private void add(Failed failed) {
        byName.put(Utf8.printable(failed.test().name().toString()), failed);
    }

    /** By its own name or that of a sub-result, as the history has them. */
    Optional<Failed> find(String name) {
        return PrintedNames.withParents(name)
                .flatMap(each -> Stream.ofNullable(byName.get(each)))
                .findFirst();
    }

    boolean isEmpty() {
        return byName.isEmpty();
    }

    private static boolean isReducible(Verdict verdict) {
        return verdict == Verdict.FAIL || verdict == Verdict.TIMEOUT;
    }

    /** Those that failed, and then those that passed, which can say what is right. One that is expected to fail would mislead. */
    private static List<String> methods(ProgramCase test, Map<String, String> labels) {
        return Stream.of(Verdict.FAIL, Verdict.TIMEOUT, Verdict.PASS)
                .flatMap(verdict -> test.methods().stream()
                        .map(Method::name)
                        .filter(method -> verdict.name().equals(labels.get(method + ".status"))))
                .toList();
    }
}
