package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.fragment.ScriptRun;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs a test with something in FileCheck's place that keeps its input. */
final class OutputRecorder {
    /** Nobody reviews checks of more than this. */
    private static final int MAX_BYTES = 4 << 20;
    /** The process id tells apart the calls that a loop makes. FileCheck's own arguments follow, and are ignored. */
    private static final String KEEP = "/bin/sh -c 'command -p cat -- \"$1\" > \"$0.$$\"' ";

    private final Fragment test;
    private final Execution execution;
    private final Path temporary;

    OutputRecorder(Fragment test, Execution execution) {
        this.test = test;
        this.execution = execution;
        this.temporary = test.temporary();
    }

    /** PASS for a test that would run and is expected to pass. */
    Verdict verdictWithoutRunning() throws IOException {
        Overrides given = test.setup().overrides();
        var dry = new Overrides(
                given.timeout(),
                0,
                given.xfail(),
                given.xfailNot(),
                Set.of(Overrides.Switch.NO_EXECUTE),
                Optional.empty());
        return under(test.setup().toolbox(), test.setup().shell(), dry)
                .run(execution)
                .verdict();
    }

    /** What each call was given, once for each time that it ran. Any failing command is refused, whatever the suite allows.
     *
     * @param confirming whether this run is to show that an earlier one can be repeated
     */
    Map<FileCheckCall, List<String>> record(TestCommands commands, List<FileCheckCall> calls, boolean confirming)
            throws IOException, Refusal {
        // The forks of one server all have the same addresses, so output that depends on them would seem stable.
        Toolbox toolbox = confirming
                ? test.setup().toolbox().withoutForks()
                : test.setup().toolbox();
        var strict = new ShellRules(test.setup().shell().dialect(), true, ShellRules.Failing.ANY_COMMAND);
        List<RunLine> lines =
                commands.lines().stream().map(line -> diverted(line, calls)).toList();
        try {
            Result result = new ScriptRun(
                            under(toolbox, strict, test.setup().overrides()),
                            Map.of(Environment.TEST_NAME, test.name().toString()))
                    .run(lines, 0, execution);
            if (result.verdict() != Verdict.PASS) {
                throw new Refusal(
                        0,
                        "a command failed, crashed or ran out of time ("
                                + result.explained(test.file())
                                        .failure()
                                        .orElseThrow()
                                        .reason() + ")");
            }
            var outputs = new HashMap<FileCheckCall, List<String>>();
            for (FileCheckCall call : calls) {
                var texts = new ArrayList<String>();
                for (Path file : scratchFiles(stem(call, calls) + ".")) {
                    if (Files.size(file) > MAX_BYTES) {
                        throw new Refusal(
                                call.line().number(),
                                "the output is larger than the limit of " + (MAX_BYTES >> 20) + " MB");
                    }
                    texts.add(Utf8.decode(Files.readAllBytes(file)));
                }
                outputs.put(call, texts);
            }
            return outputs;
        } finally {
            // The next run must start as clean as the first.
            for (Path file : scratchFiles(temporary.toString())) {
                FileTrees.delete(file);
            }
        }
    }

    private RunLine diverted(RunLine line, List<FileCheckCall> calls) {
        var text = new StringBuilder(line.text());
        calls.stream()
                .filter(call -> call.line().equals(line))
                .sorted(Comparator.comparing(call -> -call.word().start()))
                .forEach(call -> text.replace(
                        call.word().start(),
                        call.word().end(),
                        KEEP
                                + ShellQuoting.join(List.of(
                                        stem(call, calls), call.options().inputFile()))));
        return line.with(text.toString());
    }

    private String stem(FileCheckCall call, List<FileCheckCall> calls) {
        return temporary + ".blessed" + calls.indexOf(call);
    }

    private List<Path> scratchFiles(String start) throws IOException {
        Path folder = requireNonNull(temporary.getParent());
        return Files.isDirectory(folder)
                ? FileTrees.names(folder).stream()
                        .map(folder::resolve)
                        .filter(file -> file.toString().startsWith(start))
                        .toList()
                : List.of();
    }

    private Fragment under(Toolbox toolbox, ShellRules shell, Overrides overrides) {
        FolderSetup old = test.setup();
        return new Fragment(
                test.name(),
                test.file(),
                new FolderSetup(old.directory(), old.scratch(), toolbox, shell, old.timeout(), overrides),
                test.directives());
    }
}
