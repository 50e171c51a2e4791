package dev.runline.harness.fragment;

import dev.runline.harness.filecheck.FileCheck;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.shell.Outcome;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.shell.ScriptContext;
import dev.runline.harness.shell.ScriptException;
import dev.runline.harness.shell.Shell;
import dev.runline.harness.shell.Transcript;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs a fragment's lines, again if it may be retried, and turns what happened into a result. */
public final class ScriptRun {
    private final Fragment test;
    private final FolderSetup setup;
    private final String fileName;
    private final Map<String, String> variables;
    private final Transcript transcript = new Transcript();
    private boolean forkingStopped;

    public ScriptRun(Fragment test, Map<String, String> variables) {
        this.test = test;
        this.variables = variables;
        this.setup = test.setup();
        this.fileName = test.fileName();
    }

    /** The result is PASS or FAIL where XFAIL would change it. */
    public Result run(List<RunLine> lines, int retries, Execution execution) throws IOException {
        if (setup.overrides().has(Overrides.Switch.NO_EXECUTE)) {
            return Result.of(Verdict.PASS, "");
        }
        Environment environment = setup.toolbox().environment();
        for (var variable : variables.entrySet()) {
            environment = environment.with(variable.getKey(), variable.getValue());
        }

        setup.scratch().clean(fileName);
        Closeable watch = setup.scratch().watch(lines);
        try (watch) {
            Result result = attempts(lines, retries, environment, execution);
            return setup.overrides().has(Overrides.Switch.DIFF) && result.verdict() == Verdict.FAIL
                    ? withDiff(result, lines, environment, execution)
                    : result;
        }
    }

    /** A test may check what FileCheck prints, so the verdict comes from a run without the diff. */
    private Result withDiff(Result failed, List<RunLine> lines, Environment environment, Execution execution)
            throws IOException {
        if (!failed.output().contains("FileCheck")) {
            return failed;
        }
        setup.scratch().cleanAgain(fileName);
        Result again = new ScriptRun(test, variables)
                .attempts(lines, 0, environment.with(FileCheck.DIFF_VARIABLE, "1"), execution);
        return again.verdict() == Verdict.FAIL
                        && again.failure()
                                .map(Failure::line)
                                .equals(failed.failure().map(Failure::line))
                ? again.with(failed.attempts())
                : failed;
    }

    private Result attempts(List<RunLine> lines, int retries, Environment environment, Execution execution)
            throws IOException {
        transcript.note("in the folder " + ShellQuoting.quote(setup.directory().toString()));
        for (int attempt = 1; ; attempt++) {
            if (retries > 0) {
                transcript.note("attempt " + attempt + " of " + (retries + 1));
            }
            Result result = attempt(lines, environment, execution);
            if (result.verdict().isFailure() && !forkingStopped && execution.stopForking(transcript.busyFiles())) {
                forkingStopped = true;
                transcript.note(
                        "again without fork servers, since one may have kept the test from writing to its tool");
                setup.scratch().cleanAgain(fileName);
                result = attempt(lines, environment, execution);
            }
            if (result.verdict() != Verdict.FAIL || attempt > retries) {
                Verdict verdict =
                        result.verdict() == Verdict.PASS && attempt > 1 ? Verdict.FLAKYPASS : result.verdict();
                return result.withVerdict(verdict).with(new Result.Attempts(attempt, retries + 1));
            }
        }
    }

    private Result attempt(List<RunLine> lines, Environment environment, Execution execution) throws IOException {
        Path scratch = setup.scratch().base(fileName);
        Optional<Outcome> ended;
        try {
            ended = execution.within(
                    setup.timeLimit(),
                    sandbox -> Shell.run(
                            lines,
                            setup.shell(),
                            new ScriptContext(
                                    setup.directory(), environment, scratch, setup.toolbox(), sandbox, transcript)));
        } catch (ScriptException e) {
            return unresolved(e.line(), String.valueOf(e.getMessage()));
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            return unresolved(0, Places.describe(e));
        }
        if (ended.isEmpty()) {
            String reason = "Reached timeout of " + Decimals.limit(setup.timeLimit());
            return result(Verdict.TIMEOUT, "Timeout: " + reason)
                    .with(Failure.of(test.file(), transcript.lastLine(), reason));
        }
        Outcome outcome = ended.get();
        if (outcome.failure().isPresent()) {
            Failure failure = outcome.failure().get();
            // A command that could not even be run is the fault of the test or the suite, which the user must hear of.
            return result(Verdict.FAIL, "Exit Code: " + outcome.status())
                    .with(failure)
                    .withNotes(failure.exit().isEmpty() ? List.of(failure.message()) : List.of());
        }
        return outcome.hidden().isEmpty() ? result(Verdict.PASS, "Exit Code: 0") : withHidden(outcome.hidden());
    }

    private Result withHidden(List<Failure> hidden) {
        boolean strict = setup.overrides().has(Overrides.Switch.STRICT);
        var notes = new ArrayList<String>();
        for (Failure fault : hidden) {
            notes.add(Places.show(test.file()) + ":" + fault.line() + (strict ? ": error: " : ": warning: ")
                    + fault.reason() + ", which the script's last status hides"
                    + (strict ? "" : " (--strict fails the test)"));
        }
        notes.forEach(transcript::note);
        Result result =
                result(strict ? Verdict.FAIL : Verdict.PASS, "Exit Code: 0").withNotes(notes);
        return strict ? result.with(hidden.get(0)) : result;
    }

    private Result unresolved(int line, String cause) {
        String message = Places.show(test.file()) + (line > 0 ? ":" + line : "") + ": " + cause;
        return result(Verdict.UNRESOLVED, message)
                .withNotes(List.of(message.strip()))
                .with(Failure.of(test.file(), line, cause));
    }

    private Result result(Verdict verdict, String heading) {
        return Result.of(
                ResultCode.of(verdict),
                () -> heading + "\n\nCommand Output (stdout):\n--\n" + transcript.text() + "\n--\n");
    }
}
