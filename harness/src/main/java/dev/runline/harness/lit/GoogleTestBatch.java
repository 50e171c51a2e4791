package dev.runline.harness.lit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.settings.JsonValues;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    private record Run(Map<String, Result> cases, Verdict ending, String transcript) {
        /** Whether the cases' own results account for how the process ended. */
        boolean isOrderly() {
            return ending == Verdict.PASS
                    || (ending == Verdict.FAIL
                            && cases.values().stream()
                                    .anyMatch(each -> each.verdict().isFailure()));
        }
    }

    private final Site site;
    private final List<String> launch;
    private final Share share;
    private final List<String> cases;
    private final String scratchName;
    private @Nullable Map<String, Result> results;

    /** {@code cases} are named as in a filter: Suite.Case. */
    GoogleTestBatch(Site site, List<String> launch, Share share, List<String> cases) {
        this.site = site;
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
        site.scratch().clean(scratchName);
        Run together = run(share, "-*DISABLED_*", execution);
        var all = new HashMap<String, Result>();
        for (String name : cases) {
            Result result = together.isOrderly() ? together.cases().get(name) : null;
            all.put(name, result != null ? result : alone(name, execution));
        }
        boolean abnormal = together.ending() == Verdict.FAIL && !together.isOrderly();
        if (abnormal && all.values().stream().noneMatch(each -> each.verdict().isFailure())) {
            all.put(
                    cases.get(0),
                    Result.of(
                            Verdict.FAIL, "Each case passes alone, but together they fail:\n" + together.transcript()));
        }
        return all;
    }

    private Result alone(String name, Execution execution) throws IOException {
        Run run = run(new Share(0, 1), name, execution);
        if (!run.isOrderly()) {
            return Result.of(run.ending(), run.transcript());
        }
        return run.cases()
                .getOrDefault(
                        name,
                        Result.of(
                                Verdict.UNRESOLVED,
                                "The program ended without a result for this case.\n" + run.transcript()));
    }

    private Run run(Share shard, String filter, Execution execution) throws IOException {
        Path report = Path.of(site.scratch().temporary(scratchName) + ".json");
        Files.deleteIfExists(report);
        var variables =
                new TreeMap<>(Map.of("GTEST_OUTPUT", "json:" + report, "GTEST_FILTER", filter, "GTEST_SHUFFLE", "0"));
        if (!site.overrides().has(Overrides.Switch.NO_GTEST_SHARDING)) {
            variables.put("GTEST_SHARD_INDEX", Integer.toString(shard.index()));
            variables.put("GTEST_TOTAL_SHARDS", Integer.toString(shard.count()));
        }
        Result ended = SingleCommand.run(site, launch, variables, execution);
        return new Run(read(report), ended.verdict(), ended.output());
    }

    private Map<String, Result> read(Path report) {
        var found = new HashMap<String, Result>();
        try (JsonParser parser = new JsonFactory().createParser(Utf8.decode(Files.readAllBytes(report)))) {
            parser.nextToken();
            for (Answer suite : Answer.of(JsonValues.read(parser)).objects("testsuites")) {
                for (Answer test : suite.objects("testsuite")) {
                    String name = suite.text("name") + "." + test.text("name");
                    found.put(name, result(name, test));
                }
            }
        } catch (IOException noReport) {
            found.clear();
        }
        return found;
    }

    private Result result(String name, Answer test) {
        List<String> failures = test.objects("failures").stream()
                .map(failure -> failure.text("failure"))
                .toList();
        Verdict verdict = switch (test.text("result")) {
            case "SKIPPED" -> Verdict.SKIPPED;
            case "COMPLETED" -> Verdict.PASS;
            default -> Verdict.UNRESOLVED;
        };
        return Result.of(
                failures.isEmpty() ? verdict : Verdict.FAIL,
                ShellQuoting.join(launch) + " " + ShellQuoting.quote("--gtest_filter=" + name) + "\n"
                        + String.join("\n", failures));
    }
}
