package dev.runline.harness.program.trial;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.compare.ReferenceOutput;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.support.compare.Comparison;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds every run to native's and to the reference output. Native's is compared stream by stream, while a reference has
 * both streams in the order of writing, so a program that uses both may be run once more to get them joined.
 */
final class OutputChecker {
    private final Expectation expectation;
    private final Size size;
    private final ProgramRunner runner;
    private ProgramRunner.@Nullable Run baseline;

    OutputChecker(Expectation expectation, Size size, ProgramRunner runner) {
        this.expectation = expectation;
        this.size = size;
        this.runner = runner;
    }

    /** Whether a run can be judged without native's. */
    boolean hasReference() {
        return expectation.kind() == Expectation.Kind.STATUS
                || expectation.reference(size).isPresent();
    }

    /** Methods also agree if all of them give up in the same way, as over an input that they cannot find. */
    Optional<String> doubt() throws IOException {
        return baseline == null || hasReference() || baseline.status() == 0 || Files.size(baseline.err()) == 0
                ? Optional.empty()
                : Optional.of("it wrote to stderr and exited with status " + baseline.status()
                        + ", and no reference output says that this is right; --bless writes one");
    }

    /** Returns the file that was written; none for a program that checks itself. */
    Optional<Path> bless(BuiltProgram product) throws IOException, MethodFailure {
        if (expectation.kind() == Expectation.Kind.STATUS) {
            return Optional.empty();
        }
        ProgramRunner.Run run = runner.run("native.joined", product, true);
        Path file = expectation.blessed(size);
        try {
            new ReferenceOutput(file, expectation).write(run.out(), run.status());
        } catch (IOException e) {
            throw new MethodFailure(Verdict.UNRESOLVED, "cannot write " + Places.show(file) + ": " + Places.reason(e));
        }
        return Optional.of(file);
    }

    /** Returns the measurements of a run that was right. */
    Map<String, Double> runAndJudge(String method, BuiltProgram product) throws IOException, MethodFailure {
        boolean isNative = method.equals(Method.NATIVE);
        ProgramRunner.Run first = baseline;
        if (first == null && !isNative && !hasReference()) {
            throw new MethodFailure(
                    Verdict.UNRESOLVED, "there is no reference output and no native result to compare with");
        }
        boolean joined = first == null && !isNative;
        ProgramRunner.Run run = runner.run(isNative && first != null ? method + ".again" : method, product, joined);
        boolean checksItself = expectation.kind() == Expectation.Kind.STATUS;
        if (run.status() != 0 && (checksItself || (expectation.mustSucceed() && !hasReference()))) {
            throw runner.failure(run, "failed with exit status " + run.status());
        } else if (checksItself) {
            return run.measured();
        }
        if (first != null && run.isCopyOf(first)) {
            return run.measured();
        } else if (first != null) {
            compare(run, first, isNative ? "its first run's" : "native's");
        }
        Optional<Path> reference = expectation.reference(size);
        if (reference.isPresent()) {
            ProgramRunner.Run whole =
                    run.onlyStream().isPresent() ? run : runner.run(method + ".joined", product, true);
            var expected = new ReferenceOutput(reference.get(), expectation);
            Optional<String> flaw = expected.flaw();
            if (flaw.isPresent()) {
                throw new MethodFailure(Verdict.UNRESOLVED, flaw.get());
            }
            Optional<String> difference = expected.difference(whole.onlyStream().orElseThrow(), whole.status());
            if (difference.isPresent()) {
                throw whole.failure(difference.get());
            }
        }
        baseline = isNative && first == null ? run : first;
        return run.measured();
    }

    private void compare(ProgramRunner.Run run, ProgramRunner.Run right, String whose)
            throws IOException, MethodFailure {
        Optional<String> out = Comparison.firstDifference(run.out(), right.out(), expectation.tolerance());
        if (out.isPresent()) {
            throw runner.failure(run, "stdout differs from " + whose + " at " + out.get());
        }
        Optional<String> err = Comparison.firstDifference(run.err(), right.err(), expectation.tolerance());
        if (err.isPresent()) {
            throw runner.failure(run, "stderr differs from " + whose + " at " + err.get());
        } else if (run.status() != right.status()) {
            throw runner.failure(
                    run,
                    "the exit status differs from " + whose + ": expected " + right.status() + ", got " + run.status());
        }
    }
}
