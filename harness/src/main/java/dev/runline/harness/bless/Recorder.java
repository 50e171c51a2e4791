package dev.runline.harness.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.files.FileTrees;
import dev.runline.harness.fragment.DejaGnuTest;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.ScriptRun;
import dev.runline.harness.fragment.ScriptTest;
import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.Utf8;
import dev.runline.harness.toolbox.Toolbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Runs a test with something in FileCheck's place that keeps its input. */
final class Recorder {
    /** Nobody reviews checks of more than this. */
    private static final int MAX_BYTES = 4 << 20;
    /** The process id tells apart the calls that a loop makes. FileCheck's own arguments follow, and are ignored. */
    private static final String KEEP = "/bin/sh -c 'command -p cat -- \"$1\" > \"$0.$$\"' ";

    private final Fragment test;
    private final Execution execution;
    private final Path temporary;

    Recorder(Fragment test, Execution execution) {
        this.test = test;
        this.execution = execution;
        this.temporary =
                test.site().scratch().temporary(String.valueOf(test.file().getFileName()));
    }

    /** PASS for a test that would run and is expected to pass. */
    Verdict verdictWithoutRunning() throws IOException {
        Overrides given = test.site().overrides();
        var dry =
                new Overrides(given.timeout(), 0, given.xfail(), given.xfailNot(), Set.of(Overrides.Switch.NO_EXECUTE));
        return under(test.site().toolbox(), test.site().shell(), dry)
                .run(execution)
                .verdict();
    }

    /** What each call was given, once for each time that it ran. Any failing command is refused, whatever the suite allows.
     *
     * @param confirming whether this run is to show that an earlier one can be repeated
     */
    Map<Call, List<String>> record(Commands commands, List<Call> calls, boolean confirming)
            throws IOException, Refusal {
        // The forks of one server all have the same addresses, so output that depends on them would seem stable.
        Toolbox toolbox =
                confirming ? test.site().toolbox().withoutForks() : test.site().toolbox();
        var strict = new ShellRules(test.site().shell().dialect(), true, ShellRules.Failing.ANY_COMMAND);
        List<RunLine> lines =
                commands.lines().stream().map(line -> diverted(line, calls)).toList();
        try {
            Result result = new ScriptRun(under(toolbox, strict, test.site().overrides())).run(lines, 0, execution);
            if (result.verdict() != Verdict.PASS) {
                throw new Refusal(
                        0,
                        "a command failed, crashed or ran out of time ("
                                + result.output().lines().findFirst().orElse("") + ")");
            }
            var outputs = new HashMap<Call, List<String>>();
            for (Call call : calls) {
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

    private RunLine diverted(RunLine line, List<Call> calls) {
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
        return new RunLine(line.number(), text.toString());
    }

    private String stem(Call call, List<Call> calls) {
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
        Site old = test.site();
        var site = new Site(old.place(), old.directory(), old.scratch(), toolbox, shell, old.timeout(), overrides);
        if (test instanceof ScriptTest script) {
            return new ScriptTest(site, script.rules(), script.fileName(), script.group());
        }
        var dejaGnu = (DejaGnuTest) test;
        return new DejaGnuTest(site, dejaGnu.rules(), dejaGnu.fileName());
    }
}
