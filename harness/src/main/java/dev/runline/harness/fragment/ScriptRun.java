package dev.runline.harness.fragment;

import dev.runline.harness.process.Environment;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Failure;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.shell.Fault;
import dev.runline.harness.shell.Outcome;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.shell.ScriptException;
import dev.runline.harness.shell.Session;
import dev.runline.harness.shell.Shell;
import dev.runline.harness.shell.Transcript;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.text.Decimals;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.ShellQuoting;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs a fragment's lines, again if it may be retried, and turns what happened into a result. */
public final class ScriptRun {
    private final Fragment test;
    private final Site site;
    private final String fileName;
    private final Transcript transcript = new Transcript();
    private boolean forkingStopped;

    public ScriptRun(Fragment test) {
        this.test = test;
        this.site = test.site();
        this.fileName = test.fileName();
    }

    static Result timedOutReading(Site site) {
        return Result.of(
                Verdict.TIMEOUT,
                "Reached timeout of " + Decimals.limit(site.timeLimit())
                        + " in the regular expression of a condition or a substitution");
    }

    /** The result is PASS or FAIL where XFAIL would change it. */
    public Result run(List<RunLine> lines, int retries, Execution execution) throws IOException {
        if (site.overrides().has(Overrides.Switch.NO_EXECUTE)) {
            return Result.of(Verdict.PASS, "");
        }
        Environment environment = site.toolbox().environment();
        if (site.place().suite().kind() == Suite.Kind.LIT) {
            environment = environment.with(Environment.TEST_NAME, test.name().toString());
        }
        site.scratch().clean(fileName);
        for (RunLine line : lines) {
            site.scratch().expect(line.text());
        }
        transcript.note("in the folder " + ShellQuoting.quote(site.directory().toString()));
        for (int attempt = 1; ; attempt++) {
            if (retries > 0) {
                transcript.note("attempt " + attempt + " of " + (retries + 1));
            }
            Result result = attempt(lines, environment, execution);
            if (result.verdict().isFailure()
                    && transcript.showsBusyFile()
                    && !forkingStopped
                    && execution.stopForking()) {
                forkingStopped = true;
                transcript.note(
                        "again without fork servers, since one may have kept the test from writing to its tool");
                site.scratch().cleanAgain(fileName);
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
        Path scratch = site.scratch().base(fileName);
        Optional<Outcome> ended;
        try {
            ended = execution.within(
                    site.timeLimit(),
                    sandbox -> Shell.run(
                            lines,
                            site.shell(),
                            new Session(site.directory(), environment, scratch, site.toolbox(), sandbox, transcript)));
        } catch (ScriptException e) {
            return unresolved(e.line(), String.valueOf(e.getMessage()));
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            return unresolved(0, Places.describe(e));
        }
        if (ended.isEmpty()) {
            String reason = "Reached timeout of " + Decimals.limit(site.timeLimit());
            return result(Verdict.TIMEOUT, "Timeout: " + reason)
                    .with(Failure.of(test.file(), transcript.lastLine(), reason));
        }
        Outcome outcome = ended.get();
        if (outcome.fault().isPresent()) {
            Fault fault = outcome.fault().get();
            Failure failure = failure(fault);
            return result(Verdict.FAIL, "Exit Code: " + outcome.status())
                    .with(failure)
                    .withNotes(fault.inTest() ? List.of(failure.message()) : List.of());
        }
        return outcome.hidden().isEmpty() ? result(Verdict.PASS, "Exit Code: 0") : withHidden(outcome.hidden());
    }

    private Result withHidden(List<Fault> hidden) {
        boolean strict = site.overrides().has(Overrides.Switch.STRICT);
        var notes = new ArrayList<String>();
        for (Fault fault : hidden) {
            notes.add(Places.show(test.file()) + ":" + fault.line() + (strict ? ": error: " : ": warning: ")
                    + fault.reason() + ", which the script's last status hides"
                    + (strict ? "" : " (--strict fails the test)"));
        }
        notes.forEach(transcript::note);
        Result result =
                result(strict ? Verdict.FAIL : Verdict.PASS, "Exit Code: 0").withNotes(notes);
        return strict ? result.with(failure(hidden.get(0))) : result;
    }

    private Failure failure(Fault fault) {
        return new Failure(test.file(), fault.line(), fault.command(), fault.exit(), fault.reason());
    }

    private Result unresolved(int line, String cause) {
        String message = Places.show(test.file()) + (line > 0 ? ":" + line : "") + ": " + cause;
        return result(Verdict.UNRESOLVED, message)
                .withNotes(List.of(message.strip()))
                .with(Failure.of(test.file(), line, cause));
    }

    private Result result(Verdict verdict, String heading) {
        return Result.of(verdict, () -> heading + "\n\nCommand Output (stdout):\n--\n" + transcript.text() + "\n--\n");
    }
}
