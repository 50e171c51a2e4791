package dev.runline.harness.triage.reduce.crash;

import dev.runline.harness.fragment.bless.CrashReports;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Words a reduced test so that it fails with the fault and passes once that is mended. */
record FinalForm(Symptom symptom, ReductionContext context) {
    /**
     * Chosen on a test that has the symptom, and good for all smaller ones.
     *
     * @param valid whether a mended tool is sure to accept the input, however it is shrunk
     */
    UnaryOperator<TestFile> choose(TestFile failing, boolean valid) throws IOException {
        UnaryOperator<TestFile> plain = symptom.hangs() ? this::limited : test -> test;
        var forms = new ArrayList<UnaryOperator<TestFile>>(
                valid || context.good().isPresent() ? List.of(plain) : List.of());
        if (ToolCall.last(failing).tool().equals(symptom.tool()) && (symptom.hangs() || symptom.crashed())) {
            forms.addAll(tolerant(failing));
        }
        for (UnaryOperator<TestFile> form : forms) {
            TestFile test = form.apply(failing);
            if (context.passesWithGood(test, context.limit())
                    && (symptom.hangs() || !context.run(test).passed())) {
                return form;
            }
        }
        throw new BadInputException(
                context.good().isPresent()
                        ? "it fails with the tools of --good too, so they cannot tell what is right"
                        : symptom.describe() + ", and not in a command that can stand alone; "
                                + FailureReduction.NEEDS_GOOD);
    }

    /** What is left may be no valid program, so a mended tool may refuse it. */
    private List<UnaryOperator<TestFile>> tolerant(TestFile failing) throws IOException {
        if (symptom.hangs()) {
            return List.of(test -> ToolCall.last(limited(test)).followedBy("test $? -lt 124"));
        }
        var forms = new ArrayList<UnaryOperator<TestFile>>();
        if (context.good().isPresent()) {
            forms.add(test -> ToolCall.last(test).under("not"));
        }
        int last = failing.commands().size() - 1;
        if (ToolCall.all(failing).stream().filter(call -> call.line() == last).count() == 1) {
            String printed = context.run(failing)
                    .cause()
                    .map(command -> command.err().text())
                    .orElse("");
            forms.add(test -> eitherWay(test, "", List.of()));
            CrashReports.unexpected(printed, "")
                    .ifPresent(sign -> forms.add(test -> eitherWay(
                            test, " 2> %t.err", List.of("not grep -F " + TestFile.literal(sign) + " %t.err"))));
        }
        forms.add(test -> ToolCall.last(test).followedBy("test $? -lt 126"));
        return forms;
    }

    private TestFile limited(TestFile test) {
        return ToolCall.all(test).stream()
                .filter(call -> call.tool().equals(symptom.tool()))
                .reduce((earlier, later) -> later)
                .map(call -> call.under("timeout " + FailureReduction.HANG.toSeconds()))
                .orElse(test);
    }

    private static TestFile eitherWay(TestFile test, String redirection, List<String> more) {
        var lines = new ArrayList<>(test.commands());
        String line = lines.remove(lines.size() - 1) + redirection;
        lines.add(line + " || not " + line);
        lines.addAll(more);
        return test.withCommands(lines);
    }
}
