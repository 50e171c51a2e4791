package dev.runline.harness.console;

import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Plan;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Terminal;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints a line for each test as it finishes, and then the summary. */
public final class Console implements Listener {
    static final String STARS = "********************";

    private final Terminal terminal;
    private final Display display;
    private final Path directory;
    private final TimesReport times = new TimesReport();
    private @Nullable ProgressBar bar;
    private int total;
    private int done;

    /** {@code directory} is where relative names of tests start. */
    public Console(Terminal terminal, Display display, Path directory) {
        this.directory = directory;
        this.terminal = terminal;
        this.display = display;
    }

    @Override
    public void on(Event event) {
        if (event instanceof Event.RunStarted started) {
            start(started.plan());
        } else if (event instanceof Event.TestStarted started && bar != null) {
            terminal.print(bar.draw(done, started.test().name().toString()));
        } else if (event instanceof Event.TestFinished finished) {
            finish(finished);
        } else if (event instanceof Event.RunFinished finished) {
            terminal.print((bar != null ? bar.erase() : "")
                    + (display.has(Display.Extra.TIMES) ? times.text() : "")
                    + new SummaryText(finished.summary(), display, terminal).text());
        }
    }

    private void start(Plan plan) {
        total = plan.tests().size();
        String among = plan.excluded().isEmpty()
                ? ""
                : " of " + (total + plan.excluded().size());
        if (display.results() != Display.Extent.OFF) {
            terminal.println("-- Testing: " + total + among + " tests, " + plan.workers() + " workers --");
        }
        if (display.has(Display.Extra.PROGRESS_BAR) && terminal.interactive()) {
            bar = new ProgressBar(terminal, total);
        }
    }

    private void finish(Event.TestFinished finished) {
        Result result = finished.result();
        Verdict verdict = result.verdict();
        if (result.code().equals(ResultCode.UNAFFECTED)) {
            done++;
            return;
        } else if (verdict == Verdict.SKIPPED && result.output().isEmpty()) {
            return;
        }
        done++;
        if (display.has(Display.Extra.TIMES)) {
            times.add(finished.test().name(), finished.elapsed());
        }
        var text = new StringBuilder();
        String name = name(finished.test());
        if (display.results().covers(verdict)) {
            Result.Attempts attempts = result.attempts();
            text.append(Colour.of(verdict).paint(result.code().name(), terminal))
                    .append(": ")
                    .append(name);
            text.append(" (").append(done).append(" of ").append(total);
            text.append(
                    attempts.used() > 1
                            ? ", " + attempts.used() + " of " + attempts.allowed() + " attempts)\n"
                            : ")\n");
        }
        for (String note : verdict == Verdict.XFAIL && display.results() != Display.Extent.ALL
                ? List.<String>of()
                : result.notes()) {
            text.append("  ").append(note.replace("\n", "\n    ")).append('\n');
        }
        for (var part : result.parts().entrySet()) {
            if (part.getValue().verdict().isFailure() && display.results().covers(verdict)) {
                text.append("  ")
                        .append(part.getValue().code().name())
                        .append(": ")
                        .append(part.getKey())
                        .append('\n');
            }
        }
        if (display.transcripts().covers(verdict)) {
            text.append(verdict.isFailure() ? STARS + " TEST '" + name + "' FAILED " + STARS + "\n" : "");
            text.append(result.output()).append('\n').append(STARS).append('\n');
        }
        if (finished.test().showsMetrics() && display.results().covers(verdict)) {
            text.append(MetricsText.of(name, result));
        }
        if (bar != null) {
            bar.count(verdict);
            text.insert(0, text.length() > 0 ? bar.erase() : "").append(bar.draw(done, name));
        }
        if (text.length() > 0) {
            terminal.print(text.toString());
        }
    }

    private String name(TestCase test) {
        return display.has(Display.Extra.RELATIVE_PATHS)
                ? directory.relativize(test.file()).toString()
                : test.name().toString();
    }
}
