package dev.runline.harness.triage.reduce.shrink;

import dev.runline.harness.fragment.lint.LooseCommand;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.ir.IrModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Shrinks a test's input with the best reducer for its language. Each smaller one that still fails is passed on at once. */
public final class Shrinker {
    private static final Pattern C_OR_CXX = Pattern.compile(".*\\.(c|i|cpp|cc|cxx|C|ii)");

    /** In characters. It takes many seconds to find that it can do nothing. */
    private static final int TOO_SMALL_FOR_CVISE = 40;

    /** llvm-reduce drops comments, and these are FileCheck's. */
    private static final Pattern CHECK_LINE = Pattern.compile("\\s*;+\\s*[A-Z][-\\w]*(\\{LITERAL})?:.*");

    private final ReductionContext context;
    private final DeltaSearch.Test<TestFile> fails;
    private final Consumer<TestFile> improved;
    private final TextReducer text;
    private TestFile best;

    public Shrinker(
            ReductionContext context, TestFile failing, DeltaSearch.Test<TestFile> fails, Consumer<TestFile> improved) {
        this.context = context;
        this.best = failing;
        this.fails = fails;
        this.improved = improved;
        this.text = new TextReducer(context.search(), fails, this::offer);
    }

    public TestFile shrink() throws IOException {
        if (best.name().endsWith(".ll") && byLlvmReduce()) {
            if (!checkLines(best).isEmpty()) {
                // With fewer lines to satisfy, more of the code can go.
                text.byLines(best);
                byLlvmReduce();
            }
            return best;
        }
        context.diagnosis().step("shrinking the text");
        text.reduce(best);
        if (C_OR_CXX.matcher(best.name()).matches()
                && best.length() > TOO_SMALL_FOR_CVISE
                && context.suspect().find("cvise").isPresent()) {
            context.diagnosis().step("cvise");
            outside(context.suspect(), "cvise --tidy --n " + context.runner().jobs() + " %s", "");
        }
        return best;
    }

    private synchronized void offer(TestFile test) {
        if (size(test) < size(best)) {
            best = test;
            improved.accept(test);
        }
    }

    private static long size(TestFile test) {
        long instructions =
                test.name().endsWith(".ll") ? IrModule.parse(test.body()).instructionCount() : 0;
        return (instructions << 32) + test.length() + test.others().size();
    }

    private static String checkLines(TestFile test) {
        return test.body()
                .lines()
                .filter(CHECK_LINE.asMatchPredicate())
                .map(line -> line.strip() + "\n")
                .collect(Collectors.joining());
    }

    /** Returns whether it ran to its end. */
    private boolean byLlvmReduce() throws IOException {
        context.diagnosis().step("llvm-reduce");
        for (TestedTools tools : llvmReduces()) {
            // Its own passes may be the ones that crash.
            for (String flag : List.of("", " --skip-delta-passes=ir-passes")) {
                String command = "llvm-reduce -j " + context.runner().jobs() + flag + " -o reduced.ll --test %s";
                if (outside(tools, command, checkLines(best))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The one that belongs to the tested tool, and then the embedded one. The system's may be of another version. */
    private List<TestedTools> llvmReduces() throws IOException {
        var found = new ArrayList<TestedTools>();
        for (String line : best.commands()) {
            for (LooseCommand command : LooseCommand.in(line, Dialect.BASH)) {
                Optional<Path> tool = command.program().matches("opt.*|llc.*|lli.*|llvm-.*|clang.*")
                        ? context.suspect().find(command.program())
                        : Optional.empty();
                for (Path file : tool.isEmpty()
                        ? List.<Path>of()
                        : List.of(tool.get(), tool.get().toRealPath())) {
                    if (found.isEmpty()
                            && !Toolbox.isSystemProgram(file)
                            && Files.isExecutable(file.resolveSibling("llvm-reduce"))) {
                        found.add(context.suspect().preferring(file.resolveSibling("")));
                    }
                }
            }
        }
        context.embedded().ifPresent(found::add);
        return found;
    }

    /** In {@code command}, {@code %s} is the script, and the input follows. {@code header} is put before each candidate. */
    private boolean outside(TestedTools tools, String command, String header) throws IOException {
        TestFile start = best;
        Path folder = context.runner().newFolder();
        String input = "input" + start.suffix();
        Files.write(folder.resolve(input), Utf8.encode(start.body()));
        var answers = new ConcurrentHashMap<String, Boolean>();
        try (var server = new CandidateServer(content -> {
            TestFile candidate = start.withBody(input.endsWith(".ll") ? header + withoutComments(content) : content);
            // Both ask about the same file again in each of their rounds.
            Boolean known = answers.get(candidate.body());
            boolean wanted = known != null ? known : fails.holds(candidate);
            if (candidate.length() < TextReducer.REMEMBERED) {
                answers.put(candidate.body(), wanted);
            }
            if (wanted) {
                offer(candidate);
            }
            return wanted;
        })) {
            String script = TestFile.literal(server.script(folder, input).toString());
            List<String> lines =
                    List.of("cd " + TestFile.literal(folder.toString()), command.replace("%s", script) + " " + input);
            return context.runner()
                    .run(TestFile.ofIr(lines, ""), tools, Duration.ZERO)
                    .passed();
        }
    }

    /** Also without the name of the file, which would be that of a scratch file. */
    private static String withoutComments(String module) {
        return module.lines()
                        .filter(line -> !line.stripLeading().startsWith(";") && !line.startsWith("source_filename"))
                        .map(line -> line.replaceFirst(" +; (preds = .*|No predecessors!)$", ""))
                        .collect(Collectors.joining("\n"))
                        .strip()
                + "\n";
    }
}
