package dev.runline.cli.history;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.exchange.LntReader;
import dev.runline.reports.history.History;
import dev.runline.reports.runs.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code runline import}. */
@Command(
        name = "import",
        description =
                "Add result files to the history, each as a run: runline's, lit's, LNT's (formats 1 and 2), JMH's or DejaGNU's.",
        footer = {"", "Example:", "  runline import --machine ci-x86 --commit \"$(git rev-parse HEAD)\" results.json"})
public final class ImportCommand implements Subcommand {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "JSON or .sum files, oldest first.")
    List<Path> files = new ArrayList<>();

    @Mixin
    RunLabels labels = new RunLabels();

    @Mixin
    HistoryOptions where = new HistoryOptions();

    @Override
    public int run(RunlineInvocation invocation) {
        int status = OK;
        for (Path file : files) {
            Run run;
            try {
                run = labels.read(file);
            } catch (BadInputException e) {
                // One bad file among years of reports must not stop the rest.
                invocation.tell("error: " + AlarmText.oneLine(String.valueOf(e.getMessage())));
                status = TROUBLE;
                continue;
            }
            if (LntReader.lacksOrder(run)) {
                invocation.tell(AlarmText.oneLine("warning: " + Places.show(file)
                        + ": cannot tell which field of the run is its order, so it has no commit; give --commit"));
            }
            try (History history = History.open(where.file())) {
                History.Receipt receipt = Findings.store(history, run, History.Repeat.APPEND);
                invocation
                        .out()
                        .println(AlarmText.oneLine(
                                Places.show(file) + (receipt.isNew() ? ": imported as run " : ": already there as run ")
                                        + receipt.run().id() + " (" + run.machine()
                                        + (run.commit().isEmpty()
                                                ? ""
                                                : "@" + receipt.run().shortCommit()) + ", tests: "
                                        + run.tests().size() + ")"));
            }
        }
        return status;
    }
}
