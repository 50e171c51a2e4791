package dev.runline.cli.options;

import dev.runline.harness.console.Display;
import dev.runline.harness.console.Display.Extent;
import dev.runline.harness.console.Display.Extra;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Terminal;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the console shows. As in lit, a later flag wins over an earlier one. */
public final class DisplayOptions {
    private final Set<Verdict> listed = new HashSet<>();
    private final Set<Extra> extras = new HashSet<>(Set.of(Extra.PROGRESS_BAR));
    private @Nullable Extent results;
    private Extent transcripts = Extent.OFF;
    private boolean diff;

    @Option(
            names = "--diagnostic-level",
            paramLabel = "error|warning|note",
            description = "Which messages about suites to show.")
    Diagnostics.Level level = Diagnostics.Level.NOTE;

    @Option(
            names = {"-v", "--verbose", "-vv", "--echo-all-commands"},
            description = "Show the transcript of each failure.")
    public void verbose(boolean on) {
        transcripts(Extent.FAILED);
    }

    @Option(names = "--diff", description = "As -v, and a failed FileCheck shows expected against actual as a diff.")
    void diff(boolean on) {
        diff = on;
        if (on && transcripts == Extent.OFF) {
            transcripts(Extent.FAILED);
        }
    }

    public boolean wantsDiff() {
        return diff;
    }

    @Option(
            names = {"-a", "--show-all"},
            description = "Show the transcript of every test.")
    public void showAll(boolean on) {
        transcripts(Extent.ALL);
    }

    @Option(
            names = {"-s", "--succinct"},
            description = "Print a line for failures only.")
    public void succinct(boolean on) {
        extras.add(Extra.PROGRESS_BAR);
        results(Extent.FAILED);
    }

    @Option(
            names = {"-q", "--quiet"},
            description = "Print failures and errors only.")
    public void quiet(boolean on) {
        level = Diagnostics.Level.ERROR;
        results = Extent.FAILED;
        transcripts = Extent.OFF;
        extras.add(Extra.TERSE_SUMMARY);
        extras.remove(Extra.PROGRESS_BAR);
    }

    @Option(names = "--test-output", paramLabel = "off|failed|all", description = "Which tests' transcripts to show.")
    void transcripts(Extent extent) {
        transcripts = extent;
        results = results != null && results.compareTo(extent) < 0 ? extent : results;
    }

    @Option(names = "--print-result-after", paramLabel = "off|failed|all", description = "Which tests get a line.")
    void results(Extent extent) {
        results = extent;
        transcripts = transcripts.compareTo(extent) > 0 ? extent : transcripts;
    }

    @Option(
            names = "--progress-bar",
            negatable = true,
            description = "On a terminal, show a bar in place of the passes (default).")
    public void progressBar(boolean on) {
        set(Extra.PROGRESS_BAR, on);
    }

    @Option(names = "--terse-summary", negatable = true, description = "Count only failures at the end.")
    void terseSummary(boolean on) {
        set(Extra.TERSE_SUMMARY, on);
    }

    @Option(
            names = {"-r", "--relative-paths"},
            description = "Name tests by their files.")
    void relativePaths(boolean on) {
        set(Extra.RELATIVE_PATHS, on);
    }

    @Option(names = "--time-tests", description = "List the slowest tests.")
    void timeTests(boolean on) {
        set(Extra.TIMES, on);
    }

    @Option(names = "--show-excluded", description = "List the excluded tests at the end.")
    void showExcluded(boolean on) {
        listed.add(Verdict.EXCLUDED);
    }

    @Option(names = "--show-skipped", description = "List the skipped tests.")
    void showSkipped(boolean on) {
        listed.add(Verdict.SKIPPED);
    }

    @Option(names = "--show-unsupported", description = "List the unsupported tests.")
    void showUnsupported(boolean on) {
        listed.add(Verdict.UNSUPPORTED);
    }

    @Option(names = "--show-pass", description = "List the passes.")
    void showPass(boolean on) {
        listed.add(Verdict.PASS);
    }

    @Option(names = "--show-flakypass", description = "List the passes that took a retry.")
    void showFlakyPass(boolean on) {
        listed.add(Verdict.FLAKYPASS);
    }

    @Option(names = "--show-xfail", description = "List the expected failures.")
    void showXfail(boolean on) {
        listed.add(Verdict.XFAIL);
    }

    @Option(names = "--show-xpass", description = "List the unexpected passes (always so, since they are failures).")
    void showXpass(boolean on) {
        listed.add(Verdict.XPASS);
    }

    private void set(Extra extra, boolean on) {
        if (on) {
            extras.add(extra);
        } else {
            extras.remove(extra);
        }
    }

    Display display(Terminal terminal) {
        boolean bar = terminal.interactive() && extras.contains(Extra.PROGRESS_BAR) && transcripts != Extent.ALL;
        return new Display(results != null ? results : bar ? Extent.FAILED : Extent.ALL, transcripts, listed, extras);
    }
}
