package dev.runline.harness.program.trial;

import dev.runline.harness.files.Digests;
import dev.runline.harness.program.build.ElfSections;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.method.Product;
import dev.runline.harness.program.settings.Policy;
import dev.runline.harness.run.Metrics;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Each method's verdict and measurements, and the one result that they add up to. */
final class Scorecard {
    /** From the verdict that says least about a program to the one that says most. */
    private static final List<Verdict> GRAVITY = List.of(
            Verdict.UNSUPPORTED,
            Verdict.PASS,
            Verdict.XFAIL,
            Verdict.XPASS,
            Verdict.UNRESOLVED,
            Verdict.TIMEOUT,
            Verdict.FAIL);

    private final ProgramCase test;
    private final Map<String, Verdict> verdicts = new LinkedHashMap<>();
    private final Map<String, List<Double>> samples = new TreeMap<>();
    private final Map<String, String> labels = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private Verdict analysis = Verdict.UNSUPPORTED;

    Scorecard(ProgramCase test) {
        this.test = test;
    }

    void built(String method, Product product) throws IOException {
        product.metrics().forEach((metric, value) -> add(method, metric, value));
        if (Files.isRegularFile(product.file())) {
            labels.put(method + ".hash", Digests.of(product.file()));
            ElfSections.textSize(product.file()).ifPresent(size -> add(method, "text_size", (double) size));
        }
    }

    void ran(String method, Map<String, Double> measured) {
        verdicts.put(method, Verdict.PASS);
        measured.forEach((metric, value) -> add(method, metric, value));
    }

    /** Also forgets what was measured, since the speed of a wrong program means nothing. */
    void fail(String method, MethodFailure failure) {
        verdicts.put(method, failure.verdict());
        samples.keySet().removeIf(metric -> metric.startsWith(method + "."));
        note(method, failure.reason());
    }

    void excuse(String method) {
        verdicts.put(method, Verdict.UNSUPPORTED);
    }

    void analyzed(Metrics found) {
        samples.putAll(found.samples());
        labels.putAll(found.labels());
        analysis = verdicts.isEmpty() ? Verdict.PASS : analysis;
    }

    void analysisFailed(MethodFailure failure) {
        analysis = failure.verdict();
        note("report", failure.reason());
    }

    void note(String line) {
        notes.add(line);
    }

    boolean hasFailure() {
        return verdicts.values().stream().anyMatch(Verdict::isFailure);
    }

    Result result(String transcript) {
        var statuses = new ArrayList<>(List.of(analysis));
        verdicts.forEach((method, found) -> {
            Policy policy = test.setting().policy();
            // "*" is about the compilers under test, and must not turn the right answer into a surprise.
            boolean spared = method.equals(Method.NATIVE)
                    && found == Verdict.PASS
                    && !policy.xfail().contains(method);
            Verdict status = policy.expectsFailure(method) && !spared ? found.expectingFailure() : found;
            if (status == Verdict.XPASS) {
                note(method, "passed, but is listed in 'xfail'");
            }
            labels.put(method + ".status", status.name());
            // That native passes says nothing of the compilers under test, if there are any.
            if (status != Verdict.PASS || !method.equals(Method.NATIVE) || verdicts.size() == 1) {
                statuses.add(status);
            }
        });
        Verdict verdict = Collections.max(statuses, Comparator.comparingInt(GRAVITY::indexOf));
        String output = transcript + notes.stream().map(note -> note + "\n").collect(Collectors.joining());
        return Result.of(verdict, output).withNotes(notes).with(new Metrics(samples, labels));
    }

    void note(String method, String text) {
        note(Places.show(test.file()) + ": " + method + ": " + text);
    }

    private void add(String method, String metric, Double value) {
        samples.computeIfAbsent(method + "." + metric, unused -> new ArrayList<>())
                .add(value);
    }
}
