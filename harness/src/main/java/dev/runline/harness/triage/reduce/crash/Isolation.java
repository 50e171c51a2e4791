package dev.runline.harness.triage.reduce.crash;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a script in which a tool crashes or hangs into that one command, on the input that it was given. */
record Isolation(ReductionContext context, Duration limit) {
    private static final Pattern READS_IR =
            Pattern.compile("(opt|llc|lli|cbe|llvm-(as|dis|link|extract|split))(-\\d+)?");

    /**
     * A test that fails, and how.
     *
     * @param negated whether the tool was meant to refuse its input
     */
    record Failing(TestFile test, Symptom symptom, boolean negated) {}

    /** The script up to that line, if it is no crash or hang, or no command shows it without those that follow. */
    Failing of(TestFile whole, Symptom seen, int line) throws IOException {
        TestFile test =
                whole.checks().isEmpty() ? whole.withCommands(whole.commands().subList(0, line + 1)) : whole;
        Optional<Failing> found = Optional.empty();
        for (ToolCall call : ToolCall.all(test)) {
            if (found.isEmpty() && call.line() == line && call.tool().equals(seen.tool()) && !call.isMeantToCrash()) {
                boolean negated = call.command().isNegated();
                found = first(
                        Stream.concat(alone(call).stream(), Stream.of(call.asLast()))
                                .toList(),
                        seen,
                        negated);
            }
        }
        if (found.isPresent()) {
            Failing alone = found.get();
            found = first(withoutClang(ToolCall.last(alone.test)), alone.symptom, alone.negated)
                    .or(() -> Optional.of(alone));
        }
        Failing failing = found.orElse(new Failing(test, seen, false));
        TestFile fitted = context.fitted(failing.test);
        Symptom symptom = failing.symptom;
        if (!fitted.equals(failing.test) || !symptom.frames().isEmpty()) {
            CandidateRun again = context.runner().run(fitted, context.suspect(), limit);
            // The frames of a stack that overflows differ from run to run.
            symptom = symptom.isIn(again) ? symptom : symptom.withoutFrames();
            if (!symptom.isIn(again)) {
                throw new BadInputException(
                        fitted.equals(failing.test)
                                ? "it fails in another way each time"
                                : "it does not fail as a part of another file; give -o the suffix "
                                        + failing.test.suffix());
            }
        }
        return new Failing(fitted, symptom, failing.negated);
    }

    private Optional<Failing> first(List<TestFile> tests, Symptom symptom, boolean negated) throws IOException {
        for (TestFile test : tests) {
            // Behind not, or with its stderr sent elsewhere, a crash is seen for what it is only here.
            boolean hidden = !symptom.hangs()
                    && symptom.frames().isEmpty()
                    && (negated || symptom.message().isEmpty());
            Optional<Symptom> found = Symptom.of(context.runner().run(test, context.suspect(), limit))
                    .filter(other -> other.tool().equals(ToolCall.last(test).tool()))
                    .filter(other ->
                            other.hangs() ? symptom.hangs() : other.crashed() && (hidden || symptom.isLike(other)));
            if (found.isPresent()) {
                return Optional.of(new Failing(test, found.get(), negated));
            }
        }
        return Optional.empty();
    }

    private List<TestFile> alone(ToolCall call) throws IOException {
        TestFile test = call.test().withChecks(List.of());
        boolean direct = call.input().equals(Optional.of("%s"))
                || (call.input().isEmpty() && !call.command().afterPipe());
        Optional<String> content = direct ? Optional.of(test.body()) : context.produce(call.untilInput());
        if (content.isEmpty()) {
            return List.of();
        }
        String start = String.join(" ", call.start()) + " ";
        var inputs = new ArrayList<TestFile>();
        if (READS_IR.matcher(call.tool()).matches() && (!direct || !test.name().endsWith(".mir"))) {
            String output = call.is("lli") ? "" : call.is("opt") ? " -disable-output" : " -o /dev/null";
            List<String> command = List.of((start + String.join(" ", call.options())).strip() + " %s" + output);
            Optional<String> module = content.get().startsWith("BC") ? context.asIr(content.get()) : content;
            module.ifPresent(text -> inputs.add(TestFile.ofIr(command, text).withOthers(test.others())));
        }
        String input = call.input().orElse("");
        String arguments = call.arguments().stream()
                .map(word -> word.equals(input) ? "%s" : word)
                .collect(Collectors.joining(" "));
        List<String> command =
                List.of((start + arguments).strip() + (call.arguments().contains(input) ? "" : " < %s"));
        String name = "input" + input.replaceFirst("^%t.*?(\\.\\w+)?$", "$1");
        inputs.add(
                direct
                        ? test.withCommands(command)
                        : new TestFile(command, List.of(), name, "", content.get(), test.others()));
        return inputs;
    }

    /** A fault of clang's that lies in LLVM makes a far better test as IR. */
    private List<TestFile> withoutClang(ToolCall call) throws IOException {
        String level = call.options().stream()
                .filter(word -> word.matches("-O[0-3sz]"))
                .reduce((a, b) -> b)
                .orElse("-O0");
        if (!call.tool().matches("clang(\\+\\+)?(-\\d+)?")
                || call.options().contains("-cc1")
                || call.test().commands().size() > 1) {
            return List.of();
        }
        String emit = String.join(" ", call.start()) + " " + String.join(" ", call.options()) + " -S -emit-llvm %s -o "
                + CandidateRun.PRODUCT;
        var tests = new ArrayList<TestFile>();
        context.runner()
                .produce(
                        call.test().withCommands(List.of(emit + " -Xclang -disable-llvm-passes")),
                        context.suspect(),
                        limit)
                .ifPresent(module -> tests.add(TestFile.ofIr(List.of("opt " + level + " %s -disable-output"), module)));
        context.runner()
                .produce(call.test().withCommands(List.of(emit)), context.suspect(), limit)
                .ifPresent(module -> tests.add(TestFile.ofIr(
                        List.of("llc " + level.replaceAll("[sz]", "2") + " -relocation-model=pic %s -o /dev/null"),
                        module)));
        return tests;
    }
}
