package dev.runline.cli.history;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import dev.runline.reports.alarms.Directions;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.runs.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** What counts as a change, and which way a metric is better where its name does not say. */
public final class DirectionOptions {
    @Option(names = "--threshold", paramLabel = "PERCENT", description = "The smallest change to report (default: 1).")
    double threshold = 100 * Sensitivity.DEFAULT.threshold();

    @Option(
            names = "--fdr",
            paramLabel = "RATE",
            description = "The share of alarms that may be false (default: 0.05).")
    double rate = Sensitivity.DEFAULT.falseDiscoveryRate();

    @Option(
            names = "--higher-is-better",
            paramLabel = "METRIC",
            split = ",",
            description = "Metrics of which more is better, such as a throughput.")
    List<String> higher = new ArrayList<>();

    @Option(
            names = "--lower-is-better",
            paramLabel = "METRIC",
            split = ",",
            description = "Metrics of which less is better, such as a latency.")
    List<String> lower = new ArrayList<>();

    public Sensitivity sensitivity() {
        if (!(rate > 0 && rate < 1) || !(threshold >= 0)) {
            throw new BadInputException("--fdr must lie between 0 and 1, and --threshold must be 0 or more");
        }
        higher.stream().filter(lower::contains).findFirst().ifPresent(name -> {
            throw new BadInputException("'" + name + "' is named by both --higher-is-better and --lower-is-better");
        });
        return new Sensitivity(rate, threshold / 100, Directions.of(higher, lower));
    }

    /** A warning for each name that is no metric of the run. */
    List<String> unknownIn(Run run) {
        Set<String> metrics = run.tests().stream()
                .flatMap(test -> test.metrics().samples().keySet().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        return Stream.concat(higher.stream(), lower.stream())
                .filter(name -> metrics.stream().noneMatch(metric -> Directions.isNameOf(name.strip(), metric)))
                .map(name ->
                        "the second run has no metric '" + name + "'" + Spelling.suggest(name, List.copyOf(metrics)))
                .toList();
    }
}
