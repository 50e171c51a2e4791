package dev.runline.harness.suite.googletest;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.suite.SingleCommand;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Cases of one GoogleTest program that run in one process, as one of GoogleTest's own shards. The first of them to be
 * scheduled runs it for all. If that process crashes or hangs, each case runs again alone, so that the verdict goes to
 * the one at fault.
 */
final class GoogleTestBatch {
    /** Shard {@code index}, from 0, of {@code count}. */
    record Share(int index, int count) {}

    private record Run(GoogleTestReport report, Result ending) {
        /** Whether the results of these cases account for how the process ended. */
        boolean isOrderly(List<String> names) {
            return ending.verdict() == Verdict.PASS
                    || (ending.verdict() == Verdict.FAIL
                            && names.stream()
                                    .flatMap(name -> report.of(name).stream())
                                    .anyMatch(each -> each.verdict().isFailure()));
        }
    }

    private final SingleCommand commands;
    private final List<String> launch;
    private final Share share;
    private final List<String> cases;
    private final String scratchName;
    private @Nullable Map<String, Result> results;

    /** {@code cases} are named as in a filter: Suite.Case. */
    GoogleTestBatch(SingleCommand commands, List<String> launch, Share share, List<String> cases) {
        this.commands = commands;
        this.launch = launch;
        this.share = share;
        this.cases = cases;
        this.scratchName = "gtest-" + Integer.toHexString(launch.hashCode()) + "-" + share.index();
    }

    synchronized Result resultOf(String name, Execution execution) throws IOException {
        if (results == null) {
            results = runAll(execution);
        }
        return requireNonNull(results.get(name));
    }

    private Map<String, Result> runAll(Execution execution) throws IOException {

        Run together = run(share, "-*DISABLED_*", execution);
        var all = new HashMap<String, Result>();
        boolean orderly = together.isOrderly(cases);
        for (String name : cases) {
            Optional<Result> result = orderly ? together.report().of(name) : Optional.empty();
            all.put(name, result.isPresent() ? result.get() : alone(name, execution));
        }
        if (together.ending().verdict().isFailure()
                && all.values().stream().noneMatch(each -> each.verdict().isFailure())) {
            all.put(
                    cases.get(0),
                    Result.of(
                            together.ending().verdict(),
                            "Each case passes alone, but together they fail:\n"
                                    + together.ending().output()));
        }
        return all;
    }

    private Result alone(String name, Execution execution) throws IOException {
        Run run = run(new Share(0, 1), name, execution);
        return run.isOrderly(List.of(name))
                ? run.report()
                        .of(name)
                        .orElseGet(() -> Result.of(
                                Verdict.UNRESOLVED,
                                "The program ended without a result for this case.\n"
                                        + run.ending().output()))
                : run.ending();
    }

    private Run run(Share shard, String filter, Execution execution) throws IOException {
        Path output = commands.cleanScratch(scratchName);
        Path report = Path.of(output + ".json");
        Files.deleteIfExists(report);
        var variables = new TreeMap<>(Map.of(
                "GTEST_OUTPUT",
                "json:" + report,
                "GTEST_FILTER",
                filter,
                "GTEST_SHUFFLE",
                "0",
                "GTEST_COLOR",
                "no",
                "GTEST_BRIEF",
                "0"));
        if (!commands.setup().overrides().has(Overrides.Switch.NO_GTEST_SHARDING)) {
            variables.put("GTEST_SHARD_INDEX", Integer.toString(shard.index()));
            variables.put("GTEST_TOTAL_SHARDS", Integer.toString(shard.count()));
        }
        Result ended = commands.run(launch, variables, output, execution);
        return new Run(new GoogleTestReport(launch, commands.directory(), report, output), ended);
    }
}
