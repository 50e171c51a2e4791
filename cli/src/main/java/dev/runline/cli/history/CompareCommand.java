package dev.runline.cli.history;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.Host;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.alarms.AlarmJson;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.ChangePoint;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.alarms.Flip;
import dev.runline.reports.alarms.Rendering;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.exchange.RunFiles;
import dev.runline.reports.history.History;
import dev.runline.reports.history.RunNames;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline compare}. */
@Command(
        name = "compare",
        description = "Show what changed between two runs or result files, told apart from noise.",
        footer = {
            "",
            "Examples:",
            "  runline compare before.json after.json --fail-on-regression",
            "  runline compare previous latest",
            "  runline compare a1.json a2.json a3.json vs b1.json b2.json b3.json"
        })
public final class CompareCommand implements Subcommand {
    private static final String VERSUS = "vs";

    @Parameters(
            paramLabel = "A B",
            description =
                    "Each a file that 'import' reads, a run's number, a commit, MACHINE@COMMIT, latest or previous (default: the latest run and the nightly's baseline for it). Several on each side of 'vs' are pooled.")
    List<String> names = new ArrayList<>();

    @Mixin
    ComparisonOutput output = new ComparisonOutput();

    @Mixin
    DirectionOptions declared = new DirectionOptions();

    @Option(names = "--fail-on-regression", description = "Exit with 1 if a metric regressed or a test newly fails.")
    boolean gate;

    @Option(
            names = "--change-points",
            description = "Search a machine's whole history for steps and for tests that flip.")
    boolean changePoints;

    @Option(
            names = "--machine",
            paramLabel = "NAME",
            description = "Whose runs are meant, and whose history gives the noise of files.")
    @Nullable
    String machine;

    @Mixin
    HistoryOptions where = new HistoryOptions();

    @Override
    public int run(RunlineInvocation invocation) {
        Sensitivity sensitivity = declared.sensitivity();
        if (changePoints) {
            return searchHistory(invocation);
        }
        output.check(invocation);
        return names.isEmpty() ? compareLatest(invocation, sensitivity) : compare(invocation, names, sensitivity);
    }

    private int compareLatest(RunlineInvocation invocation, Sensitivity sensitivity) {
        try (History history = where.existing()) {
            Findings findings = Findings.sinceLast(history, find(history, "latest"), sensitivity);
            if (findings.baseline().isEmpty()) {
                throw new BadInputException("there is no previous run: '"
                        + findings.stored().machine() + "' has no results before its latest run");
            }
            if (!findings.suitesNotRun().isEmpty()) {
                invocation.tell("warning: "
                        + AlarmText.oneLine("suites not run: " + String.join(", ", findings.suitesNotRun())));
            }
            return print(invocation, findings);
        }
    }

    private int compare(RunlineInvocation invocation, List<String> words, Sensitivity sensitivity) {
        int versus = words.indexOf(VERSUS);
        if (versus < 0 ? words.size() != 2 : versus == 0 || versus == words.size() - 1) {
            throw new BadInputException("compare takes two runs or files, or several on each side of 'vs'");
        }
        List<String> before = words.subList(0, versus < 0 ? 1 : versus);
        List<String> after = words.subList(versus < 0 ? 1 : versus + 1, words.size());

        if (before.size() + after.size() == 2 && words.stream().noneMatch(RunLabels::isFile)) {
            try (History history = where.existing()) {
                StoredRun baseline = find(history, before.get(0));
                return print(invocation, Findings.between(history, baseline, find(history, after.get(0)), sensitivity));
            }
        }
        Run old = pool(before);
        Run fresh = pool(after);
        Comparison comparison = Comparison.of(
                        old.tests(),
                        fresh.tests(),
                        noise(fresh),
                        sensitivity.backedBy(fresh.facts()).backedBy(old.facts()))
                .despite(words.stream()
                        .filter(word -> !word.equals(VERSUS) && RunLabels.isFile(word))
                        .flatMap(word -> RunFiles.leftOut(Path.of(word)).stream())
                        .collect(Collectors.toSet()));
        return print(
                invocation,
                old.tests(),
                fresh,
                new Rendering(String.join(" ", before), String.join(" ", after), comparison, List.of()));
    }

    private StoredRun find(History history, String name) {
        return RunNames.find(history, name, Optional.ofNullable(machine));
    }

    private Run pool(List<String> words) {
        var labels = new RunLabels();
        labels.machine = machine;
        return Run.pool(words.stream().map(word -> labels.resolve(word, where)).toList());
    }

    /** The last runs of the file's machine, or of the only one, if there is a history at all. */
    private Timeline noise(Run run) {
        if (!where.exists()) {
            return Timeline.EMPTY;
        }
        try (History history = where.existing()) {
            List<String> machines = history.machines();
            boolean isUnnamed = machine == null && run.machine().equals(Host.name());
            List<StoredRun> runs = machine != null
                    ? RunNames.runsOf(history, Optional.of(machine))
                    : history.runs(isUnnamed && machines.size() == 1 ? machines.get(0) : run.machine());
            return history.timeline(runs.subList(Math.max(0, runs.size() - Findings.LOOKBACK), runs.size()));
        }
    }

    private int print(RunlineInvocation invocation, Findings findings) {
        StoredRun baseline = findings.baseline().orElseThrow();
        var rendering =
                new Rendering(title(baseline), title(findings.stored()), findings.comparison(), findings.commits());
        return print(invocation, findings.before(), findings.run(), rendering);
    }

    private static String title(StoredRun run) {
        return "run " + run.id() + (run.commit().isEmpty() ? "" : " (" + run.shortCommit() + ")");
    }

    private int print(RunlineInvocation invocation, List<TestRecord> before, Run after, Rendering rendering) {
        Comparison comparison = rendering.comparison();
        Optional<String> trouble = after.trouble().map(cause -> AlarmText.oneLine("in the second run, " + cause));
        output.print(invocation, rendering);
        declared.unknownIn(after).forEach(text -> invocation.tell("warning: " + AlarmText.oneLine(text)));
        trouble.ifPresent(text -> invocation.tell("warning: " + text));
        if (gate && (trouble.isPresent() || comparison.hasRegression())) {
            return FAILED;
        }
        Optional<String> gap = trouble.isEmpty() ? BlindSpot.of(before, after.tests(), comparison) : Optional.empty();
        gap.ifPresent(text -> invocation.tell((gate ? "error" : "warning") + ": " + AlarmText.oneLine(text)));
        return gate && gap.isPresent() ? TROUBLE : OK;
    }

    private int searchHistory(RunlineInvocation invocation) {
        if (!names.isEmpty() || gate || output.isPageAsked()) {
            throw new BadInputException(
                    "--change-points takes no runs, --fail-on-regression, --markdown or --html; --machine chooses the history");
        }
        try (History history = where.existing()) {
            List<StoredRun> runs = RunNames.runsOf(history, Optional.ofNullable(machine));
            var points = new ArrayList<ChangePoint>();
            var flips = new ArrayList<Flip>();
            history.inBatches(runs, timeline -> {
                points.addAll(ChangePoint.in(timeline, declared.sensitivity().directions()));
                flips.addAll(Flip.in(timeline));
            });
            points.removeIf(point -> Math.abs(point.ratio() - 1) * 100 < declared.threshold);
            points.sort(Comparator.comparing(point -> point.first().start()));
            String summary = AlarmText.oneLine(runs.get(0).machine()) + ": runs: " + runs.size() + ", change points: "
                    + points.size() + ", tests that flip: " + flips.size() + "\n";
            invocation.out().print(output.json ? AlarmJson.of(points, flips) : AlarmText.of(points, flips) + summary);
            return OK;
        }
    }
}
