package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.Fragment;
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
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs a test with something that keeps their input in the place of FileCheck and diff. */
final class OutputRecorder {
    /** Nobody reviews checks of more than this. */
    private static final int MAX_BYTES = 4 << 20;
    /** The process id tells apart the calls that a loop makes. The call's own arguments follow, and are ignored. */
    private static final String KEEP = "/bin/sh -c 'command -p cat -- \"$1\" > \"$0.$$\"' ";

    private final Fragment test;
    private final TestText original;
    private final Execution execution;
    private final Path temporary;

    OutputRecorder(Fragment test, TestText original, Execution execution) {
        this.original = original;
        this.test = test;
        this.execution = execution;
        this.temporary = test.temporary();
    }

    /**
     * What each call was given, if it ran. Any failing command is refused, whatever the suite allows.
     *
     * @param confirming whether this run is to show that an earlier one can be repeated
     */
    Map<Tap, String> record(TestCommands commands, List<Tap> calls, boolean confirming) throws IOException, Refusal {
        // The forks of one server all have the same addresses, so output that depends on them would seem stable.
        Result result = runStrictly(
                commands.lines().stream().map(line -> diverted(line, calls)).toList(),
                confirming
                        ? test.setup().toolbox().withoutForks()
                        : test.setup().toolbox());
        if (result.verdict() != Verdict.PASS) {
            throw new Refusal(
                    0,
                    "a command failed, crashed or ran out of time ("
                            + result.explained(test.file())
                                    .failure()
                                    .orElseThrow()
                                    .reason() + ")");
        }
        var outputs = new HashMap<Tap, String>();
        for (Tap call : calls) {
            for (Path file : scratchFiles(stem(call, calls) + ".")) {
                if (Files.size(file) > MAX_BYTES) {
                    throw new Refusal(call, "the output is larger than the limit of " + (MAX_BYTES >> 20) + " MB");
                }
                String output = Utf8.decode(Files.readAllBytes(file));
                if (!outputs.computeIfAbsent(call, first -> output).equals(output)) {
                    throw new Refusal(call, "this command ran several times, on outputs that disagree");
                }
            }
        }
        refuseCrash(commands, String.join("\n", outputs.values()) + "\n" + result.output());
        return outputs;
    }

    private void refuseCrash(TestCommands commands, String printed) throws Refusal {
        var expected = new StringBuilder(original.withoutRemarks(new PrefixGroup(commands.calls()).prefixes()));
        commands.diffs()
                .forEach(
                        call -> Rewrites.read(call.expected()).map(Utf8::decode).ifPresent(expected::append));
        Optional<String> sign = CrashReports.unexpected(printed, expected.toString());
        if (sign.isPresent()) {
            throw new Refusal(
                    0, "a command seems to have crashed, since '" + sign.get().strip() + "' was printed");
        }
    }

    /** Runs lines in the test's place, so that any command that fails counts. */
    Result runStrictly(List<RunLine> lines, Toolbox toolbox) throws IOException {
        clean();
        FolderSetup old = test.setup();
        var strict = new ShellRules(old.shell().dialect(), true, ShellRules.Failing.ANY_COMMAND);
        var setup = new FolderSetup(old.directory(), old.scratch(), toolbox, strict, old.timeout(), old.overrides());
        return new ScriptRun(
                        new Fragment(test.name(), test.file(), setup, test.directives()),
                        Map.of(Environment.TEST_NAME, test.name().toString()))
                .run(lines, 0, execution);
    }

    /** Each run must start as clean as the first. */
    void clean() throws IOException {
        test.setup().scratch().cleanAgain(test.fileName());
    }

    private RunLine diverted(RunLine line, List<Tap> calls) {
        var text = new StringBuilder(line.text());
        calls.stream()
                .filter(call -> call.line().equals(line))
                .sorted(Comparator.comparing(call -> -call.word().start()))
                .forEach(call -> text.replace(
                        call.word().start(),
                        call.word().end(),
                        KEEP + ShellQuoting.join(List.of(stem(call, calls), call.input()))));
        return line.with(text.toString());
    }

    private String stem(Tap call, List<Tap> calls) {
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
}
