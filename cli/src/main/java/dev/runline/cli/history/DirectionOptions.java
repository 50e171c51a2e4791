package dev.runline.cli.history;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import dev.runline.reports.alarms.Directions;
import dev.runline.reports.runs.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** Which way a metric is better, where its name does not say. */
public final class DirectionOptions {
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

    public Directions directions() {
        higher.stream().filter(lower::contains).findFirst().ifPresent(name -> {
            throw new BadInputException("'" + name + "' is named by both --higher-is-better and --lower-is-better");
        });
        return Directions.of(higher, lower);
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
