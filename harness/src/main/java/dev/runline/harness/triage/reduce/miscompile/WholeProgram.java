package dev.runline.harness.triage.reduce.miscompile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.CandidateRunner;
import dev.runline.harness.triage.reduce.candidate.OutputChecks;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.Promises;
import dev.runline.harness.triage.reduce.machine.ProgramInput;
import dev.runline.harness.triage.reduce.machine.Survey;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A test that holds all of a program, and checks what it prints and its status. */
public final class WholeProgram {
    private static final long MAX_STEPS = 20_000_000;

    private WholeProgram() {}

    /** The program's arguments and redirections, as they follow it in a RUN line. */
    public static String arguments(ProgramInput input) {
        return input.arguments().stream()
                        .map(word -> dataFiles(input).containsKey(word)
                                ? " %S/" + TestFile.literal(word)
                                : " " + TestFile.literal(word))
                        .collect(Collectors.joining())
                + (input.stdinFile().isPresent() ? " < %S/stdin" : "");
    }

    /** Its input, and the files that its arguments name. */
    public static Map<String, String> dataFiles(ProgramInput input) {
        var files = new HashMap<String, String>();
        input.arguments().stream()
                .filter(word -> word.matches("\\w[-\\w./]*") && !word.contains(".."))
                .forEach(word -> input.file(word).ifPresent(text -> files.put(word, text)));
        input.stdinFile().ifPresent(file -> files.put("stdin", input.stdin()));
        files.replaceAll((name, text) -> Utf8.decode(text.getBytes(ISO_8859_1)));
        return files;
    }

    /** What the last command prints, and then its status. Empty if it was not built, or did not end. */
    public static Optional<String> output(TestFile test, TestedTools tools, Duration limit, CandidateRunner runner)
            throws IOException {
        return runner.produce(withStatus(test, " > " + CandidateRun.PRODUCT), tools, limit);
    }

    /** With checks for the right output. A program that hangs gives no wrong one. */
    public static TestFile checking(TestFile test, String right, Optional<String> wrong) {
        Function<String, String> printed = output -> output.substring(0, output.lastIndexOf("\nexit "));
        List<String> checks =
                OutputChecks.of(printed.apply(right), wrong.map(printed).orElse(""));
        boolean plain = right.endsWith("\nexit 0\n") && !checks.isEmpty();
        return plain
                ? test.withChecks(checks)
                : withStatus(test, "").withChecks(OutputChecks.of(right, wrong.orElse("")));
    }

    private static TestFile withStatus(TestFile test, String redirection) {
        var lines = new ArrayList<>(
                ToolCall.last(test).followedBy("printf \"\\nexit %%d\\n\" $?").commands());
        lines.add(lines.remove(lines.size() - 1) + redirection);
        return test.withCommands(lines).withChecks(List.of());
    }

    /** For wrong code of which no part goes wrong alone. It must not be the program that is at fault. */
    public static void keep(Miscompile fault, Duration limit, ReductionContext context) throws IOException {
        context.diagnosis().step("checking the whole program");
        IrModule module = Promises.withoutDebugInfo(IrModule.parse(fault.module()));
        Optional<String> undefined = Survey.undefinedBehaviour(module, fault.input(), MAX_STEPS);
        if (undefined.isPresent()) {
            throw new BadInputException("the program's behaviour is undefined: " + undefined.get());
        }
        String linker =
                module.lines().keySet().stream().anyMatch(name -> name.matches("@(_Z|__cxa_[^a]).*")) ? "c++" : "cc";
        Function<Way, TestFile> by = way -> TestFile.ofIr(
                        way.commands(
                                fault.hangs() ? "timeout " + (limit.toSeconds() + 10) + " " : "",
                                arguments(fault.input()),
                                linker),
                        module.text())
                .withOthers(dataFiles(fault.input()));
        CandidateRunner runner = context.runner();
        Optional<String> right =
                output(by.apply(fault.trusted()), fault.trusted().tools(), context.limit(), runner);
        Optional<String> wrong = fault.hangs()
                ? Optional.empty()
                : output(by.apply(fault.suspect()), fault.suspect().tools(), context.limit(), runner);
        if (right.isEmpty() || right.equals(wrong)) {
            throw new BadInputException("no part of it goes wrong by itself, and nor does all of it in one file");
        }
        Optional<Way> sound = context.good().map(fault.suspect()::with).or(() -> Witnesses.optimizing(context));
        if (sound.isPresent()
                && !right.equals(output(by.apply(sound.get()), sound.get().tools(), context.limit(), runner))) {
            throw new BadInputException("no part of it goes wrong by itself, and "
                    + (context.good().isPresent() ? "--good" : "the embedded compiler")
                    + " does not get it right either: its result may depend on rounding, or on undefined behaviour");
        }
        if (!runner.run(
                        checking(by.apply(fault.trusted()), right.get(), wrong),
                        fault.trusted().tools(),
                        context.limit())
                .passed()) {
            throw new BadInputException("no part of it goes wrong by itself, and FileCheck cannot match its output");
        }
        context.diagnosis().note("no part of the program goes wrong by itself, so the test holds all of it");
        context.diagnosis().improve(checking(by.apply(fault.suspect()), right.get(), wrong));
        context.with(fault.suspect().tools()).confirm();
    }
}
