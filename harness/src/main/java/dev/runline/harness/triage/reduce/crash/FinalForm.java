package dev.runline.harness.triage.reduce.crash;

import dev.runline.harness.fragment.bless.CrashReports;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Words a reduced test so that it passes once the fault is mended. */
final class FinalForm {
    private FinalForm() {}

    /** Chosen on a test that has the symptom, and good for all smaller ones. */
    static UnaryOperator<TestFile> of(TestFile failing, Symptom symptom, Duration hang, ReductionContext context)
            throws IOException {
        UnaryOperator<TestFile> limited = symptom.hangs() ? test -> limited(test, symptom, hang) : test -> test;
        // Sound tools vouch for each step, and so does the verifier of a tool that reads IR.
        if (context.good().isPresent() || isValidIr(failing, context)) {
            return limited;
        } else if (symptom.hangs()) {
            return test -> ToolCall.all(test).size() > 1
                    ? limited.apply(test)
                    : ToolCall.last(limited.apply(test)).followedBy("test $? -lt 124");
        }
        // What is left may be no valid program, so a mended tool may accept it or refuse it.
        String printed = context.run(failing)
                .cause()
                .map(command -> command.err().text())
                .orElse("");
        var forms = new ArrayList<UnaryOperator<TestFile>>();
        forms.add(test -> withLast(test, line -> List.of(line + " || not " + line)));
        CrashReports.unexpected(printed, "")
                .ifPresent(sign -> forms.add(test -> withLast(
                        test,
                        line -> List.of(
                                line + " 2> %t.err || not " + line + " 2> %t.err",
                                "not grep -F " + TestFile.literal(sign) + " %t.err"))));
        forms.add(test -> ToolCall.last(test).followedBy("test $? -lt 126"));
        for (UnaryOperator<TestFile> form : forms) {
            if (ToolCall.all(failing).size() == 1
                    && !context.run(form.apply(failing)).passed()) {
                return form;
            }
        }
        context.diagnosis().note("a mended tool may refuse what is left of the input; --good would keep it valid");
        return limited;
    }

    private static boolean isValidIr(TestFile test, ReductionContext context) throws IOException {
        return test.name().endsWith(".ll") && context.asIr(test.body()).isPresent();
    }

    private static TestFile limited(TestFile test, Symptom symptom, Duration hang) {
        return ToolCall.all(test).stream()
                .filter(call -> call.tool().equals(symptom.tool()))
                .reduce((earlier, later) -> later)
                .map(call -> call.under("timeout " + hang.toSeconds()))
                .orElse(test);
    }

    private static TestFile withLast(TestFile test, Function<String, List<String>> form) {
        var lines = new ArrayList<>(test.commands());
        lines.addAll(form.apply(lines.remove(lines.size() - 1)));
        return test.withCommands(lines);
    }
}
