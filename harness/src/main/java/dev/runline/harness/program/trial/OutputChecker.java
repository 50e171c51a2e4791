package dev.runline.harness.program.trial;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.compare.ReferenceOutput;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.support.compare.Comparison;
import dev.runline.harness.support.files.Digests;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds every run to native's and to the reference output. Native's is compared stream by stream, while a reference has
 * both streams in the order of writing, so a program that uses both may be run once more to get them joined.
 */
final class OutputChecker {
    /** How a shell reports SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL and SIGSEGV. */
    private static final Set<Integer> CRASH_STATUSES = Set.of(132, 133, 134, 135, 136, 137, 139);

    private final Expectation expectation;
    private final Size size;
    private final ProgramRunner runner;
    private ProgramRunner.@Nullable Run baseline;

    OutputChecker(Expectation expectation, Size size, ProgramRunner runner) {
        this.expectation = expectation;
        this.size = size;
        this.runner = runner;
    }

    /** One that holds the runs of another folder to the same native run. */
    OutputChecker with(ProgramRunner other) {
        var checker = new OutputChecker(expectation, size, other);
        checker.baseline = baseline;
        return checker;
    }

    /** Whether a run can be judged without native's. */
    boolean hasReference() {
        return expectation.checksItself() || expectation.reference(size).isPresent();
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
        if (expectation.checksItself()) {
            return Optional.empty();
        }
        ProgramRunner.Run run = runner.run("native.joined", product, true);
        refuseHiddenCrash(product, run);
        Path file = expectation.blessed(size);
        try {
            new ReferenceOutput(file, expectation).write(run.out(), run.status());
        } catch (IOException e) {
            throw new MethodFailure(Verdict.UNRESOLVED, "cannot write " + Places.show(file) + ": " + Places.reason(e));
        }
        return Optional.of(file);
    }

    /** Returns a run that was right. */
    ProgramRunner.Run runAndJudge(String method, BuiltProgram product) throws IOException, MethodFailure {
        boolean isNative = method.equals(Method.NATIVE);
        ProgramRunner.Run first = baseline;
        if (first == null && !isNative && !hasReference()) {
            throw new MethodFailure(
                    Verdict.UNRESOLVED, "there is no reference output and no native result to compare with");
        }
        boolean joined = first == null && !isNative;
        ProgramRunner.Run run = runner.run(isNative && first != null ? method + ".again" : method, product, joined);
        if (isNative && !hasReference()) {
            refuseHiddenCrash(product, run);
        }
        boolean checksItself = expectation.checksItself();
        if (run.status() != 0 && (checksItself || (expectation.mustSucceed() && !hasReference()))) {
            throw runner.failure(run, "failed with exit status " + run.status());
        } else if (checksItself) {
            for (Expectation.WrittenFile file : expectation.files()) {
                verify(file, run);
            }
            return run;
        }
        if (first != null && run.isCopyOf(first)) {
            return run;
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
        return run;
    }

    /** A command that starts the program may turn its signal into a status, on which all methods would then agree. */
    private void refuseHiddenCrash(BuiltProgram product, ProgramRunner.Run run) throws IOException, MethodFailure {
        if (product.start() == BuiltProgram.Start.COMMAND && CRASH_STATUSES.contains(run.status())) {
            throw runner.failure(
                    run,
                    "crashed with signal " + (run.status() - 128) + ", as the status " + run.status() + " of "
                            + product.words().get(0) + " tells");
        }
    }

    private void verify(Expectation.WrittenFile file, ProgramRunner.Run run) throws IOException, MethodFailure {
        Path written = run.folder().resolve(file.name());
        Path reference = run.folder().resolve(file.reference());
        for (Path each : List.of(written, reference)) {
            if (!Files.isRegularFile(each)) {
                throw runner.failure(run, "the run left no file " + run.folder().relativize(each));
            }
        }
        if (file.hashed()) {
            String sum = HexFormat.of().formatHex(Digests.md5().digest(Files.readAllBytes(written)));
            written = Files.writeString(written.resolveSibling(written.getFileName() + ".md5"), sum + "\n");
        }
        Optional<String> difference = Comparison.firstDifference(written, reference, file.tolerance());
        if (difference.isPresent()) {
            throw run.failure((file.hashed() ? "the hash of " : "") + file.name() + " differs from " + file.reference()
                    + " at " + difference.get());
        }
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
