package dev.runline.harness.fragment;

import dev.runline.harness.process.Environment;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Metrics;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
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
import java.util.function.Supplier;

/** Runs a fragment's lines, again if it may be retried, and turns what happened into a result. */
public final class ScriptRun {
    private final Fragment test;
    private final Site site;
    private final String fileName;
    private final Transcript transcript = new Transcript();

    public ScriptRun(Fragment test) {
        this.test = test;
        this.site = test.site();
        this.fileName = test.fileName();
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
        transcript.note("in the folder " + ShellQuoting.quote(site.directory().toString()));
        for (int attempt = 1; ; attempt++) {
            if (retries > 0) {
                transcript.note("attempt " + attempt + " of " + (retries + 1));
            }
            Result result = attempt(lines, environment, execution);
            if (result.verdict() != Verdict.FAIL || attempt > retries) {
                Verdict verdict =
                        result.verdict() == Verdict.PASS && attempt > 1 ? Verdict.FLAKYPASS : result.verdict();
                return new Result(
                        verdict,
                        result.text(),
                        result.notes(),
                        Metrics.NONE,
                        new Result.Attempts(attempt, retries + 1));
            }
        }
    }

    private Result attempt(List<RunLine> lines, Environment environment, Execution execution) throws IOException {
        Path scratch = site.scratch().temporary(fileName);
        Optional<Outcome> ended;
        try {
            ended = execution.within(
                    site.timeLimit(),
                    sandbox -> Shell.run(
                            lines,
                            site.shell(),
                            new Session(site.directory(), environment, scratch, site.toolbox(), sandbox, transcript)));
        } catch (ScriptException e) {
            return unresolved(place() + e.line() + ": " + e.getMessage());
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            return unresolved(place() + " " + Places.describe(e));
        }
        if (ended.isEmpty()) {
            return result(Verdict.TIMEOUT, "Timeout: Reached timeout of " + Decimals.limit(site.timeLimit()));
        }
        Outcome outcome = ended.get();
        var notes = new ArrayList<String>(0);
        if (!outcome.problem().isEmpty() && outcome.status() != 0) {
            notes.add(place() + outcome.problem());
        }
        boolean strict = site.overrides().has(Overrides.Switch.STRICT);
        List<String> hidden = outcome.status() == 0 ? outcome.hiddenFailures() : List.of();
        for (String failure : hidden) {
            int colon = failure.indexOf(':');
            String note = place() + failure.substring(0, colon) + (strict ? ": error" : ": warning")
                    + failure.substring(colon) + ", which the script's last status hides"
                    + (strict ? "" : " (--strict fails the test)");
            notes.add(note);
            transcript.note(note);
        }
        boolean passed = outcome.status() == 0 && (hidden.isEmpty() || !strict);
        return result(passed ? Verdict.PASS : Verdict.FAIL, "Exit Code: " + outcome.status())
                .withNotes(notes);
    }

    private Result unresolved(String message) {
        return result(Verdict.UNRESOLVED, message).withNotes(List.of(message.strip()));
    }

    private Result result(Verdict verdict, String heading) {
        Supplier<String> text = () -> heading + "\n\nCommand Output (stdout):\n--\n" + transcript.text() + "\n--\n";
        return new Result(verdict, text, List.of(), Metrics.NONE, Result.Attempts.ONE);
    }

    private String place() {
        return Places.show(test.file()) + ":";
    }
}
