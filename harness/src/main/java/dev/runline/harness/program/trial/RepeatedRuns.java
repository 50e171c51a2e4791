package dev.runline.harness.program.trial;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.compare.Comparison;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a build that has passed again and again, and holds each run to the output of the first. */
public final class RepeatedRuns {
    record Output(int status, Path out, Path err) {}

    private final VerifiedBuild build;
    private final ProgramCase test;
    private @Nullable Output expected;

    public RepeatedRuns(VerifiedBuild build) {
        this(build, build.test().program(), null);
    }

    RepeatedRuns(VerifiedBuild build, Program program, @Nullable Output expected) {
        this.build = build;
        this.test = build.moved(program, "run");
        this.expected = expected;
    }

    /** Returns the measurements of a run that was right. */
    public Map<String, Double> run(Execution execution) throws IOException, MethodFailure {
        var runner = new ProgramRunner(test, execution, build.tools(execution));
        ProgramRunner.Run run = runner.run(build.method(), build.product(), false);
        if (expected == null) {
            expected = new Output(run.status(), putAside(run.out(), "stdout"), putAside(run.err(), "stderr"));
        } else {
            Optional<String> difference = difference(new Output(run.status(), run.out(), run.err()), expected);
            if (difference.isPresent()) {
                throw run.failure("a later run differs from the first: " + difference.get());
            }
        }
        runner.cleanUp(false);
        return run.measured();
    }

    public boolean startsThreads() throws IOException {
        return build.startsThreads();
    }

    /** How its output differs from that of another build of the same program. Empty also if one has not run. */
    public Optional<String> differenceFrom(RepeatedRuns other) throws IOException {
        return expected == null || other.expected == null ? Optional.empty() : difference(expected, other.expected);
    }

    Output output(Execution execution) throws IOException, MethodFailure {
        if (expected == null) {
            run(execution);
        }
        return Objects.requireNonNull(expected);
    }

    private Path putAside(Path stream, String name) throws IOException {
        return Files.move(stream, test.scratch().resolve(name), StandardCopyOption.REPLACE_EXISTING);
    }

    private Optional<String> difference(Output got, Output right) throws IOException {
        Expectation expectation = build.test().program().expectation();
        if (got.status() != right.status()) {
            return Optional.of("the exit status is " + got.status() + " and not " + right.status());
        } else if (expectation.kind() != Expectation.Kind.OUTPUT && expectation.kind() != Expectation.Kind.HASH) {
            return Optional.empty();
        }
        Optional<String> out = Comparison.firstDifference(got.out(), right.out(), expectation.tolerance());
        return out.isPresent()
                ? out.map(place -> "stdout at " + place)
                : Comparison.firstDifference(got.err(), right.err(), expectation.tolerance())
                        .map(place -> "stderr at " + place);
    }
}
