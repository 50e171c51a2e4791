package dev.runline.harness.program.trial;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.settings.RunPolicy;
import dev.runline.harness.support.elf.ElfFile;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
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
final class MethodResults {
    /** A program gets the verdict of its methods that comes last in this list. */
    private static final List<Verdict> SEVERITY = List.of(
            Verdict.UNSUPPORTED,
            Verdict.PASS,
            Verdict.XFAIL,
            Verdict.XPASS,
            Verdict.UNRESOLVED,
            Verdict.TIMEOUT,
            Verdict.FAIL);

    private final ProgramCase test;
    private final Map<String, Result> parts = new LinkedHashMap<>();
    private final Map<String, List<Double>> samples = new TreeMap<>();
    private final Map<String, String> labels = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private Verdict analysis = Verdict.UNSUPPORTED;

    MethodResults(ProgramCase test) {
        this.test = test;
    }

    void built(String method, BuiltProgram product) throws IOException {
        product.metrics().forEach((metric, value) -> add(method, metric, value));
        if (Files.isRegularFile(product.file())) {
            ProgramHash.of(
                            product,
                            test.program().input().arguments(),
                            test.setting().suite().toolbox(),
                            test.program().folder(),
                            test.scratch())
                    .ifPresent(hash -> labels.put(method + ".hash", hash));
            ElfFile.read(product.file())
                    .ifPresent(
                            elf -> elf.sectionSize(".text").ifPresent(size -> add(method, "text_size", (double) size)));
        }
    }

    void ran(String method, Map<String, Double> measured) {
        parts.put(method, Result.of(Verdict.PASS, ""));
        measured.forEach((metric, value) -> add(method, metric, value));
    }

    /** Also forgets what was measured, since the speed of a wrong program means nothing. */
    void fail(String method, MethodFailure failure) {
        parts.put(method, Result.of(failure.verdict(), failure.reason()).with(failure.in(test.file(), method)));
        samples.keySet().removeIf(metric -> metric.startsWith(method + "."));
        note(method, failure.reason());
    }

    void excuse(String method) {
        parts.put(method, Result.of(Verdict.UNSUPPORTED, ""));
    }

    void analyzed(Metrics found) {
        samples.putAll(found.samples());
        labels.putAll(found.labels());
        analysis = parts.isEmpty() ? Verdict.PASS : analysis;
    }

    void analysisFailed(MethodFailure failure) {
        analysis = failure.verdict();
        note("report", failure.reason());
    }

    void note(String line) {
        notes.add(line);
    }

    /** The verdicts and notes, as text that is only compared. */
    String soFar() {
        var verdicts = new TreeMap<String, Verdict>();
        parts.forEach((method, part) -> verdicts.put(method, part.verdict()));
        return verdicts + " " + notes;
    }

    boolean hasFailure() {
        return parts.values().stream().anyMatch(part -> part.verdict().isFailure());
    }

    Result result(String transcript) {
        var statuses = new ArrayList<>(List.of(analysis));
        parts.replaceAll((method, part) -> {
            Verdict found = part.verdict();
            RunPolicy policy = test.setting().policy();
            // xfail = "*" means the compilers under test. A native run that passes is therefore no XPASS.
            boolean spared = method.equals(Method.NATIVE)
                    && found == Verdict.PASS
                    && !policy.xfail().contains(method);
            Verdict status = policy.expectsFailure(method) && !spared ? found.expectingFailure() : found;
            if (status == Verdict.XPASS) {
                note(method, "passed, but is listed in 'xfail'");
            }
            labels.put(method + ".status", status.name());
            // A native PASS must not make the program pass when all other methods are UNSUPPORTED.
            if (status != Verdict.PASS || !method.equals(Method.NATIVE) || parts.size() == 1) {
                statuses.add(status);
            }
            return part.withVerdict(status);
        });
        Verdict verdict = Collections.max(statuses, Comparator.comparingInt(SEVERITY::indexOf));
        String output = transcript + notes.stream().map(note -> note + "\n").collect(Collectors.joining());
        Result result = Result.of(verdict, output).withNotes(notes).with(new Metrics(samples, labels));
        return parts.values().stream()
                .filter(part -> part.verdict() == verdict)
                .flatMap(part -> part.failure().stream())
                .findFirst()
                .map(result::with)
                .orElse(result);
    }

    void note(String method, String text) {
        note(Places.show(test.file()) + ": " + method + ": " + text);
    }

    private void add(String method, String metric, Double value) {
        // The time of a build with a reused step.
        if (!value.isNaN()) {
            samples.computeIfAbsent(method + "." + metric, unused -> new ArrayList<>())
                    .add(value);
        }
    }
}
