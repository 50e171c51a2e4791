package dev.runline.harness.suite.runtest;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.suite.SuiteReport;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.ResultLines;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Each tool's {@code .sum} and {@code .log}, in the order in which one runtest would have written them. */
final class MergedFiles implements SuiteReport {
    private final Path out;
    private final Map<String, List<RuntestSuite>> tools = new TreeMap<>();

    /** Of those that ran on another machine, or that runtest never saw, there is only the result. */
    private final IdentityHashMap<TestCase, Optional<Result>> results = new IdentityHashMap<>();

    private boolean complete = true;

    MergedFiles(Path out) {
        this.out = out;
    }

    void include(RuntestSuite suite) {
        tools.computeIfAbsent(suite.launch().tool(), tool -> new ArrayList<>()).add(suite);
    }

    @Override
    public void add(TestCase test, Result result) {
        boolean local =
                test instanceof RuntestCase own && own.suite().output(own).isPresent();
        results.put(test, local ? Optional.empty() : Optional.of(result));
    }

    @Override
    public void cutShort() {
        complete = false;
    }

    @Override
    public void write() throws IOException {
        for (var tool : tools.entrySet()) {
            try (var sum = new AtomicFile(out.resolve(tool.getKey() + ".sum"));
                    var log = new AtomicFile(out.resolve(tool.getKey() + ".log"))) {
                for (RuntestSuite suite : tool.getValue()) {
                    new Writing(suite, sum.stream(), log.stream()).all();
                }
                sum.commit();
                log.commit();
            }
        }
    }

    private final class Writing {
        private final RuntestSuite suite;
        private final OutputStream sum;
        private final OutputStream log;
        private final Map<String, Integer> total = new HashMap<>();
        private final Map<String, Integer> ofTarget = new HashMap<>();

        Writing(RuntestSuite suite, OutputStream sum, OutputStream log) {
            this.suite = suite;
            this.sum = sum;
            this.log = log;
        }

        void all() throws IOException {
            List<String> unclaimed = suite.finish(complete);
            List<Excerpt> between = suite.listing().between();
            Map<Integer, List<RuntestCase>> byStep = suite.tests().stream()
                    .filter(results::containsKey)
                    .collect(Collectors.groupingBy(test -> test.step().number()));
            for (Step step : suite.listing().steps()) {
                frame(between.get(step.number()));
                List<RuntestCase> tests = byStep.getOrDefault(step.number(), List.of());
                if (!tests.isEmpty()
                        && (tests.get(0).asked().isPresent()
                                || suite.output(tests.get(0)).isEmpty())) {
                    // With its warnings; its result lines are those of a test that was left out.
                    both(step.own()
                            .filter(own -> !own.hasFindings())
                            .map(Excerpt::sum)
                            .orElse("Running " + step.exp() + " ...\n"));
                }
                for (RuntestCase test : tests) {
                    test(test);
                }
            }
            for (String line : unclaimed) {
                both(counted(line + "\n"));
            }
            if (complete) {
                frame(between.get(between.size() - 1));
            } else {
                both("WARNING: the run was cut short, so tests are missing here\n");
            }
        }

        private void test(RuntestCase test) throws IOException {
            Optional<Result> result = requireNonNull(results.get(test));
            if (result.isEmpty()) {
                Excerpt output = suite.output(test).orElseThrow();
                sum.write(Utf8.encode(counted(output.sum())));
                output.copyLog(log);
                log.write(Utf8.encode(output.added()));
                return;
            }
            var lines = new StringBuilder();
            result.get().notes().forEach(note -> lines.append(note).append('\n'));
            result.get()
                    .parts()
                    .values()
                    .forEach(part -> lines.append(part.output()).append('\n'));
            if (result.get().parts().isEmpty() && result.get().verdict().isFailure()) {
                lines.append("UNRESOLVED: ").append(test.name().path()).append('\n');
            }
            sum.write(Utf8.encode(counted(lines.toString())));
            log.write(Utf8.encode(result.get().output() + "\n"));
        }

        /** runtest's own headings, with this run's counts. The findings among them are a test's. */
        private void frame(Excerpt excerpt) throws IOException {
            for (String line : excerpt.sum()
                    .lines()
                    .takeWhile(each -> !each.startsWith("ERROR: -----"))
                    .toList()) {
                if (!line.startsWith("# of ") && ResultLines.findings(line).isEmpty()) {
                    both(line + "\n");
                }
                if (line.startsWith("\t\t=== ") && line.contains(" Summary ")) {
                    both("\n" + counts(line.contains(" Summary for ") ? ofTarget : total));
                    ofTarget.clear();
                }
            }
        }

        private String counts(Map<String, Integer> counts) {
            var text = new StringBuilder();
            for (ResultCode code : ResultLines.TOTALS) {
                String label = "# of " + code.label();
                text.append(
                        counts.containsKey(code.name())
                                ? label + (label.length() < 24 ? "\t\t" : "\t") + counts.get(code.name()) + "\n"
                                : "");
            }
            return text.toString();
        }

        private String counted(String text) {
            text.lines().flatMap(line -> ResultLines.code(line).stream()).forEach(code -> {
                total.merge(code.name(), 1, Integer::sum);
                ofTarget.merge(code.name(), 1, Integer::sum);
            });
            return text;
        }

        private void both(String text) throws IOException {
            sum.write(Utf8.encode(text));
            log.write(Utf8.encode(text));
        }
    }
}
