package dev.runline.harness.program.trial;

import dev.runline.harness.files.FileTrees;
import dev.runline.harness.program.build.Machine;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.build.Step;
import dev.runline.harness.program.build.Workshop;
import dev.runline.harness.program.method.Compilation;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.method.Product;
import dev.runline.harness.program.model.CommandTemplate;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.Choices;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.text.Decimals;
import dev.runline.harness.text.InterruptibleText;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.ShellQuoting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds a program by every method, runs the builds in turns, and sums up. */
final class Trial {
    /** A short limit is meant for the runs, and a compiler on a busy machine may need longer. */
    private static final Duration SHORTEST_BUILD_LIMIT = Duration.ofSeconds(30);

    /** Below what the workshop keeps of a command's output, so that no sum misses a part of it. */
    private static final int MAX_REPORT_CHARACTERS = 8_000_000;

    private final ProgramCase test;
    private final Execution execution;
    private final Program program;
    private final Choices choices;
    private final Workshop workshop;
    private final Compilation compilation;
    private final Runner runner;
    private final Judge judge;
    private final Scorecard scorecard;

    Trial(ProgramCase test, Execution execution) {
        this.test = test;
        this.execution = execution;
        this.program = test.program();
        this.choices = test.campaign().choices();
        Duration limit = test.setting().policy().timeout();
        Duration buildLimit = limit.isZero() ? limit : Collections.max(List.of(limit, SHORTEST_BUILD_LIMIT));
        this.workshop = new Workshop(
                execution, test.setting().suite(), test.campaign().machine(), program.folder(), buildLimit);
        this.compilation = new Compilation(
                program, test.scratch(), workshop, test.setting().methods().toolset());
        this.runner = new Runner(test, execution, workshop);
        this.judge = new Judge(program.expectation(), choices.size(), runner);
        this.scorecard = new Scorecard(test);
    }

    Result run() throws IOException {
        workshop.log("cd " + ShellQuoting.quote(program.folder().toString()));
        try {
            prepare();
        } catch (MethodFailure failure) {
            String note = Places.show(program.place()) + ": " + failure.reason();
            return Result.of(failure.verdict(), workshop.transcript() + note).withNotes(List.of(note));
        }
        Map<String, Product> products = build();
        if (!products.isEmpty()) {
            Machine machine = test.campaign().machine();
            Machine.Lease lease = choices.samples().isPresent() ? machine.monopolize() : machine.share();
            try {
                measure(products);
            } finally {
                lease.end();
            }
            judge.doubt().ifPresent(doubt -> scorecard.note(Method.NATIVE, "warning: " + doubt));
            runner.cleanUp(scorecard.hasFailure());
        }
        if (test.campaign().analysis().isPresent()) {
            analyze(test.campaign().analysis().get());
        }
        return scorecard.result(workshop.transcript());
    }

    private void prepare() throws IOException, MethodFailure {
        if (program.build().generation().isPresent()) {
            Program.Generation generation = program.build().generation().get();
            FileTrees.delete(generation.folder());
            Files.createDirectories(generation.folder());
            for (String command : generation.commands()) {
                workshop.ask(List.of(
                        "sh",
                        "-c",
                        "cd " + ShellQuoting.quote(generation.folder().toString()) + " && " + command));
            }
        }
        for (Program.Source source : program.build().sources()) {
            if (!Files.isRegularFile(source.file())) {
                throw new MethodFailure(
                        Verdict.UNRESOLVED, "the source file " + Places.show(source.file()) + " does not exist");
            } else if (Language.of(source.file()).isEmpty()) {
                throw new MethodFailure(Verdict.UNSUPPORTED, "no method compiles " + Places.show(source.file()));
            }
        }
        if (program.build().has(Language.FORTRAN)) {
            compilation.translated();
        }
    }

    private Map<String, Product> build() throws IOException {
        var methods = new ArrayList<>(test.methods());
        Method oracle = test.setting().methods().named(Method.NATIVE).orElseThrow();
        // Native runs first, and runs unasked where nothing else can say what is right.
        if (methods.remove(oracle) || choices.bless() || (!methods.isEmpty() && !judge.hasReference())) {
            methods.add(0, oracle);
        }
        var products = new LinkedHashMap<String, Product>();
        for (Method method : methods) {
            workshop.log("# " + method.name() + ": build");
            try {
                Product product = method.build(compilation);
                scorecard.built(method.name(), product);
                products.put(method.name(), product);
            } catch (MethodFailure failure) {
                boolean needed = choices.bless() || !judge.hasReference() || methods.size() == 1;
                if (method.equals(oracle) && !needed) {
                    if (failure.verdict() != Verdict.UNSUPPORTED) {
                        scorecard.note(
                                Method.NATIVE,
                                "warning: not built, so the reference output alone judges: " + failure.reason());
                    }
                    scorecard.excuse(Method.NATIVE);
                } else {
                    scorecard.fail(method.name(), failure);
                }
            }
        }
        return products;
    }

    /** Rounds rather than blocks, so that a drift in the machine's speed falls on all methods alike. */
    private void measure(Map<String, Product> products) throws IOException {
        for (int round = 0; round < choices.samples().orElse(1); round++) {
            for (var each = products.entrySet().iterator(); each.hasNext(); ) {
                Map.Entry<String, Product> entry = each.next();
                String method = entry.getKey();
                try {
                    if (round == 0 && choices.bless() && method.equals(Method.NATIVE)) {
                        judge.bless(entry.getValue())
                                .ifPresent(file -> scorecard.note(Places.show(file) + ": written"));
                    }
                    scorecard.ran(method, judge.runAndJudge(method, entry.getValue()));
                } catch (MethodFailure failure) {
                    scorecard.fail(method, failure);
                    each.remove();
                }
            }
        }
    }

    private void analyze(Analysis analysis) throws IOException {
        Path scratch = test.scratch().resolve("report");
        var values = new HashMap<String, List<String>>(Map.of(
                "%name", List.of(program.name()), "%S", Step.words(program.folder()), "%T", Step.words(scratch)));
        var printed = new StringBuilder();
        FileTrees.delete(scratch);
        try {
            for (CommandTemplate command : analysis.commands()) {
                workshop.log("# report");
                Files.createDirectories(scratch);
                if (command.uses("%bitcode")) {
                    values.put("%bitcode", Step.words(compilation.linked().file()));
                }
                if (command.uses("%optimized")) {
                    values.put("%optimized", Step.words(compilation.optimized().file()));
                }
                String output = workshop.ask(command.expand(values));
                if (output.length() > MAX_REPORT_CHARACTERS) {
                    throw new MethodFailure(
                            Verdict.UNRESOLVED, "a command printed more than the limit of 8 million characters");
                }
                printed.append(output).append(output.isEmpty() || output.endsWith("\n") ? "" : "\n");
            }
            Duration limit = test.setting().policy().timeout();
            scorecard.analyzed(execution
                    .within(limit, unused -> analysis.extract(new InterruptibleText(printed.toString())))
                    .orElseThrow(() -> new MethodFailure(
                            Verdict.TIMEOUT, "a column's regex reached the time limit of " + Decimals.limit(limit))));
        } catch (MethodFailure failure) {
            scorecard.analysisFailed(failure);
        } catch (StackOverflowError e) {
            scorecard.analysisFailed(new MethodFailure(
                    Verdict.UNRESOLVED, "a column's regex repeats a group too often; write [ab]* for (a|b)*"));
        }
    }
}
