package dev.runline.harness.triage.reduce;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.shell.toolbox.ForkPolicy;
import dev.runline.harness.shell.toolbox.ToolSettings;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.suite.RunLineTest;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.triage.reduce.candidate.CandidateRunner;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A failure, reduced.
 *
 * @param test the text of a RUN-line test that was seen to fail
 * @param suffix that its file should have, such as {@code .ll}
 * @param facts what is known of the fault, by names such as {@code stage}
 * @param complete false if the budget or the user ended the search
 */
public record Reduction(String test, String suffix, Map<String, String> facts, List<String> notes, boolean complete) {
    private static final Duration LIMIT_FOR_TESTS = Duration.ofSeconds(30);
    private static final Duration LIMIT_FOR_PROGRAMS = Duration.ofMinutes(5);

    /**
     * How to go about it.
     *
     * @param good a folder of the same tools without the fault
     * @param suffix of the file that the test will be saved as; absent for whichever suits it
     */
    public record Request(
            Optional<Path> good,
            CandidateRunner.Allowance allowance,
            Optional<String> suffix,
            Consumer<String> progress) {}

    /** Throws {@link BadInputException} with the reason if there is no result. */
    public static Reduction of(Suite suite, TestCase test, Request request, Workspace workspace) throws IOException {
        var diagnosis = new Diagnosis(request.progress());
        boolean complete = true;
        Closeable occupation = workspace.occupy(List.of(suite));
        // Not below the output folder, since cvise makes sockets in it, whose paths must be short.
        try (occupation;
                var runner = new CandidateRunner(
                        Files.createTempDirectory("runline-reduce").toRealPath(),
                        request.allowance(),
                        workspace.invocation().cancellation());
                var search = new DeltaSearch(request.allowance().jobs())) {
            var own = new ToolSettings(
                    workspace.invocation().environment(),
                    List.of(),
                    Map.of(),
                    workspace.embedded(),
                    ForkPolicy.DEFAULT);
            Optional<TestedTools> embedded = workspace.embedded().isPresent()
                    ? Optional.of(TestedTools.of(Toolbox.of(own, false)))
                    : Optional.empty();
            BiFunction<TestedTools, Duration, ReductionContext> context = (tools, limit) -> new ReductionContext(
                    runner,
                    search,
                    diagnosis,
                    tools,
                    request.good(),
                    Optional.empty(),
                    embedded,
                    limit,
                    request.suffix());
            if (test instanceof RunLineTest lines) {
                FolderSetup setup = lines.fragment().setup();
                Duration limit = setup.timeLimit().isZero() ? LIMIT_FOR_TESTS : setup.timeLimit();
                new FragmentReduction(
                                lines.fragment(),
                                workspace.invocation().environment(),
                                context.apply(TestedTools.of(setup.toolbox()), limit))
                        .reduce();
            } else if (test instanceof ProgramCase program) {
                Duration limit = program.setting().policy().timeout();
                new ProgramReduction(
                                program,
                                context.apply(
                                        TestedTools.of(program.setting().suite().toolbox()),
                                        limit.isZero() ? LIMIT_FOR_PROGRAMS : limit))
                        .reduce();
            } else {
                throw new BadInputException("it is neither a RUN-line test nor a whole program");
            }
        } catch (InterruptedIOException stopped) {
            complete = false;
        } catch (BadInputException e) {
            throw new BadInputException(Places.show(test.file()) + ": " + e.getMessage(), e);
        }
        return from(diagnosis, request, complete)
                .orElseThrow(() -> BadInputException.in(
                        test.file(),
                        "stopped before there was a test"
                                + diagnosis.facts().entrySet().stream()
                                        .map(fact -> "\n  " + name(fact.getKey()) + ": " + fact.getValue())
                                        .collect(Collectors.joining())));
    }

    private static String name(Diagnosis.Fact fact) {
        return fact.name().toLowerCase(Locale.ROOT);
    }

    private static Optional<Reduction> from(Diagnosis diagnosis, Request request, boolean complete) {
        return diagnosis.best().map(best -> {
            String suffix = request.suffix().orElse(best.suffix().isEmpty() ? ".test" : best.suffix());
            var facts = new LinkedHashMap<String, String>();
            diagnosis.facts().forEach((fact, value) -> facts.put(name(fact), value));
            facts.put("size", diagnosis.sizes());
            var notes = new ArrayList<>(diagnosis.notes());
            Pattern.compile("(?<![\\w%/.}>-])/(?!dev/)[\\w.-]+/[^\\s'\"]*")
                    .matcher(String.join("\n", best.commands()))
                    .results()
                    .map(MatchResult::group)
                    .distinct()
                    .forEach(path -> notes.add("the test still names " + path));
            return new Reduction(best.text(), suffix, facts, notes, complete);
        });
    }
}
