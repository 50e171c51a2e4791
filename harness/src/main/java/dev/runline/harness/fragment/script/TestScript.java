package dev.runline.harness.fragment.script;

import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;

/** What a test file asks for, by lit's rules. */
public record TestScript(
        List<ScriptStep> steps,
        List<ConditionItem> xfails,
        List<ConditionItem> requires,
        List<ConditionItem> unsupported,
        OptionalInt retries) {

    /** Throws {@link BadInputException} for a malformed directive. */
    public static TestScript parse(Path file, String text) {
        return parse(file, text, LitRelease.LATEST);
    }

    public static TestScript parse(Path file, String text, LitRelease release) {
        Directive.refuseUnreadable(file, text);
        List<Directive> directives = Directive.scan(text);
        if (!release.hasDefine()) {
            directives = directives.stream()
                    .filter(each -> each.keyword() != Keyword.DEFINE && each.keyword() != Keyword.REDEFINE)
                    .toList();
        }
        return new ScriptParser(file).parse(directives);
    }

    /** Whether some RUN line is not empty. */
    public boolean hasCommand() {
        for (ScriptStep step : steps) {
            if (step instanceof ScriptStep.Run run && !run.command().isBlank()) {
                return true;
            }
        }
        return false;
    }

    public boolean hasRunLine() {
        for (ScriptStep step : steps) {
            if (step instanceof ScriptStep.Run) {
                return true;
            }
        }
        return false;
    }
}
