package dev.runline.harness.triage.reduce.candidate;

import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What all steps of one reduction share.
 *
 * @param goodFolder has the same tools without the fault, if the user has them
 * @param judge other tools that take their place
 * @param embedded runline's own compiler
 * @param limit for one run of a tool on the whole input
 * @param suffix of the file that the result will be saved as; absent for whichever suits it
 */
public record ReductionContext(
        CandidateRunner runner,
        DeltaSearch search,
        Diagnosis diagnosis,
        TestedTools suspect,
        Optional<Path> goodFolder,
        Optional<TestedTools> judge,
        Optional<TestedTools> embedded,
        Duration limit,
        Optional<String> suffix) {
    private static final int SLOWDOWN = 10;
    private static final Duration SHORTEST_LIMIT = Duration.ofSeconds(3);

    /** A limit for candidates of something that took this long. */
    public static Duration limitFor(Duration time) {
        return time.multipliedBy(SLOWDOWN).plus(SHORTEST_LIMIT);
    }

    /** As it must be in the user's file. A compiler tells a language by the suffix; LLVM's tools and split-file do not. */
    public TestFile fitted(TestFile test) {
        List<String> tools = ToolCall.all(test).stream().map(ToolCall::tool).toList();
        boolean fits = suffix.orElse(test.suffix()).equals(test.suffix())
                || tools.contains("split-file")
                || (test.suffix().equals(".ll")
                        && tools.stream().allMatch(tool -> tool.matches("(opt|llc|lli|llvm-.*|FileCheck)(-\\d+)?")));
        return fits ? test : test.packed();
    }

    public CandidateRun run(TestFile test) throws IOException {
        return runner.run(test, suspect, limit);
    }

    public Optional<String> produce(TestFile test) throws IOException {
        return runner.produce(test, suspect, limit);
    }

    /** True if there are no sound tools to ask. */
    public boolean passesWithGood(TestFile test, Duration within) throws IOException {
        return good().isEmpty() || runner.run(test, good().get(), within).passed();
    }

    /** The best test, in the very words that the user gets, must fail here every time and pass with the sound tools. */
    public void confirm() throws IOException {
        diagnosis.step("confirming");
        TestFile test = diagnosis.best().orElseThrow();
        CandidateRun first = run(test);
        boolean steady = !first.passed()
                && (first.time().toSeconds() > 0
                        || search.filter(
                                        List.of(1, 2, 3, 4), unused -> run(test).passed())
                                .isEmpty());
        if (!steady) {
            throw new BadInputException("it fails only sometimes: what was left of it failed, and later passed");
        } else if (!passesWithGood(test, limit)) {
            throw new BadInputException(
                    "what was left of it passed with the tools of --good, and later failed with them");
        }
    }

    public ReductionContext with(TestedTools tools) {
        return new ReductionContext(runner, search, diagnosis, tools, goodFolder, judge, embedded, limit, suffix);
    }

    public ReductionContext judgedBy(TestedTools sound) {
        return new ReductionContext(
                runner, search, diagnosis, suspect, goodFolder, Optional.of(sound), embedded, limit, suffix);
    }

    /** The same tools without the fault, if there are any. */
    public Optional<TestedTools> good() {
        return judge.or(() -> goodFolder.map(suspect::preferring));
    }

    /** Text or bitcode, as the tested tools print it. Empty if it is not IR to them. */
    public Optional<String> asIr(String content) throws IOException {
        var printers = new ArrayList<>(List.of("opt -S", "llvm-dis"));
        if (content.startsWith("BC")) {
            // opt may be what is broken.
            Collections.reverse(printers);
        }
        return produceByAny(printers.stream()
                .map(printer -> TestFile.ofIr(List.of(printer + " %s -o " + CandidateRun.PRODUCT), content))
                .toList());
    }

    /** For a chore that any LLVM can do: by the tested tools, else the embedded ones, else the system's, which may be old. */
    public Optional<String> produceByAny(List<TestFile> ways) throws IOException {
        var attempts = new ArrayList<Map.Entry<TestFile, TestedTools>>();
        var last = new ArrayList<Map.Entry<TestFile, TestedTools>>();
        for (TestFile way : ways) {
            Optional<Path> tool = suspect.environment().which(ToolCall.last(way).tool(), Path.of("/"));
            tool.ifPresent(file -> (Toolbox.isSystemProgram(file) ? last : attempts).add(Map.entry(way, suspect)));
        }
        embedded.ifPresent(tools -> ways.forEach(way -> attempts.add(Map.entry(way, tools))));
        attempts.addAll(last);
        for (var attempt : attempts) {
            Optional<String> product = runner.produce(attempt.getKey(), attempt.getValue(), limit);
            if (product.isPresent()) {
                return product;
            }
        }
        return Optional.empty();
    }
}
