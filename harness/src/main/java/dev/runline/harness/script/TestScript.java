package dev.runline.harness.script;

import dev.runline.harness.text.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;

/** What a test file asks for, by lit's rules. */
public record TestScript(
        List<Step> steps, List<Item> xfails, List<Item> requires, List<Item> unsupported, OptionalInt retries) {

    /** Throws {@link BadInputException} for a malformed directive. */
    public static TestScript parse(Path file, String text) {
        Directive.refuseUnreadable(file, text);
        return new ScriptParser(file).parse(Directive.scan(text));
    }

    /** Whether some RUN line is not empty. */
    public boolean hasCommand() {
        for (Step step : steps) {
            if (step instanceof Step.Run run && !run.command().isBlank()) {
                return true;
            }
        }
        return false;
    }

    public boolean hasRunLine() {
        for (Step step : steps) {
            if (step instanceof Step.Run) {
                return true;
            }
        }
        return false;
    }
}
