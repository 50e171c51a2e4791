package dev.runline.harness.program.trial;

import dev.runline.harness.program.model.GoogleBenchmark;
import dev.runline.harness.program.settings.RunPolicy;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The benchmarks of a Google Benchmark program, over its methods and samples, as sub-results. */
final class BenchmarkResults {
    private final RunPolicy policy;
    private final Map<String, List<GoogleBenchmark>> reports = new LinkedHashMap<>();

    BenchmarkResults(RunPolicy policy) {
        this.policy = policy;
    }

    /** Returns what went wrong, if a benchmark reported an error. */
    Optional<String> add(String method, GoogleBenchmark report) {
        reports.computeIfAbsent(method, unused -> new ArrayList<>()).add(report);
        return report.benchmarks().entrySet().stream()
                .filter(each -> each.getValue().verdict() == Verdict.FAIL)
                .map(each -> Utf8.withoutControls("the benchmark " + each.getKey() + " failed: "
                        + each.getValue().message()))
                .findFirst();
    }

    /** For a method whose program was wrong, so that its times mean nothing. */
    void forget(String method) {
        reports.remove(method);
    }

    Result addTo(Result program) {
        var parts = new LinkedHashMap<String, Result>();
        reports.values().stream()
                .flatMap(List::stream)
                .flatMap(report -> report.benchmarks().keySet().stream())
                .forEach(name -> parts.computeIfAbsent(name, unused -> result(name, program.metrics())));
        return parts.isEmpty() ? program : program.withParts(parts);
    }

    private Result result(String name, Metrics program) {
        var metrics = new Metrics(new TreeMap<>(), new TreeMap<>());
        var verdicts = EnumSet.noneOf(Verdict.class);
        var messages = new StringBuilder();
        reports.forEach((method, runs) -> {
            List<GoogleBenchmark.Outcome> outcomes = runs.stream()
                    .flatMap(run -> Stream.ofNullable(run.benchmarks().get(name)))
                    .toList();
            Optional<GoogleBenchmark.Outcome> odd = outcomes.stream()
                    .filter(each -> each.verdict() != Verdict.PASS)
                    .reduce((first, last) -> last);
            if (odd.isPresent()) {
                Verdict verdict = odd.get().verdict();
                verdicts.add(policy.expectsFailure(method) ? verdict.expectingFailure() : verdict);
                messages.append(method).append(": ").append(odd.get().message()).append('\n');
            } else if (!outcomes.isEmpty()) {
                verdicts.add(Verdict.PASS);
                metrics.samples()
                        .put(
                                method + ".exec_time",
                                outcomes.stream()
                                        .map(GoogleBenchmark.Outcome::seconds)
                                        .toList());
                Optional.ofNullable(program.labels().get(method + ".hash"))
                        .ifPresent(hash -> metrics.labels().put(method + ".hash", hash));
            }
        });
        Verdict worst = Stream.of(Verdict.FAIL, Verdict.XFAIL, Verdict.PASS)
                .filter(verdicts::contains)
                .findFirst()
                .orElse(Verdict.UNSUPPORTED);
        return Result.of(worst, messages.toString()).with(metrics);
    }
}
