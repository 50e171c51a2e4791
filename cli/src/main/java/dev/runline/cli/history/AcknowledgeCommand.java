package dev.runline.cli.history;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.alarms.Problem;
import dev.runline.reports.history.History;
import dev.runline.reports.history.RunNames;
import dev.runline.reports.history.StoredRun;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline acknowledge}. */
@Command(
        name = "acknowledge",
        description = "Mark a failure or a regression of the latest run as known, or dismiss a suite that is gone.",
        footer = {
            "",
            "Example:",
            "  runline acknowledge --note 'waits for the new allocator' 'mycc :: regalloc/spill.c'"
        })
public final class AcknowledgeCommand implements Subcommand {
    @Parameters(arity = "1..*", paramLabel = "NAME", description = "A test's printed name, a suite's name, or 'build'.")
    List<String> names = new ArrayList<>();

    @Option(names = "--note", paramLabel = "TEXT", description = "What the reports say of it from now on.")
    String note = "acknowledged";

    @Option(names = "--machine", paramLabel = "NAME", description = "The machine (default: that of the latest run).")
    @Nullable
    String machine;

    @Mixin
    HistoryOptions where = new HistoryOptions();

    @Override
    public int run(RunlineInvocation invocation) {
        if (note.isBlank()) {
            throw new BadInputException("--note must say something");
        }
        try (History history = where.existing()) {
            List<StoredRun> runs = RunNames.runsOf(history, Optional.ofNullable(machine));
            Findings findings = Findings.sinceLast(
                    history,
                    runs.stream()
                            .filter(run -> !run.isOfOldCommit())
                            .reduce((earlier, later) -> later)
                            .orElse(runs.get(0)));
            var places = new LinkedHashMap<String, StoredRun>();
            for (String name : names) {
                places.put(
                        name,
                        Optional.ofNullable(findings.vanished().get(name))
                                .or(() -> Problem.since(history, findings, name))
                                .orElseThrow(() -> new BadInputException("run "
                                        + findings.stored().id()
                                        + " has no failure, regression or missing suite called '" + name + "'"
                                        + Spelling.suggest(
                                                name,
                                                findings.run().failures().stream()
                                                        .map(test -> test.name().toString())
                                                        .toList()))));
            }
            places.forEach((name, run) -> history.triage().acknowledge(run, name, note));
        }
        invocation.out().println("Noted. 'runline report' or the next nightly updates the pages.");
        return OK;
    }
}
