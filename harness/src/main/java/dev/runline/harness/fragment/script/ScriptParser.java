package dev.runline.harness.fragment.script;

import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Joins continued directives and checks their form. */
final class ScriptParser {
    private final Path file;
    private final List<ScriptStep> steps = new ArrayList<>();
    private final List<ConditionItem> xfails = new ArrayList<>(0);
    private final List<ConditionItem> requires = new ArrayList<>(0);
    private final List<ConditionItem> unsupported = new ArrayList<>(0);
    private final StringBuilder joined = new StringBuilder();
    private OptionalInt retries = OptionalInt.empty();
    private @Nullable Directive unfinished;

    ScriptParser(Path file) {
        this.file = file;
    }

    TestScript parse(List<Directive> directives) {
        for (Directive directive : directives) {
            switch (directive.keyword()) {
                case XFAIL -> items(directive, xfails);
                case REQUIRES -> items(directive, requires);
                case UNSUPPORTED -> items(directive, unsupported);
                case ALLOW_RETRIES -> retries(directive);
                default -> step(directive);
            }
        }
        if (unfinished != null) {
            throw unterminated(unfinished.keyword(), unfinished.line());
        }
        refuseUnterminated(Keyword.XFAIL, xfails);
        refuseUnterminated(Keyword.REQUIRES, requires);
        refuseUnterminated(Keyword.UNSUPPORTED, unsupported);
        return new TestScript(steps, xfails, requires, unsupported, retries);
    }

    private void step(Directive directive) {
        String value = withLineNumbers(directive.value(), directive.line());
        Directive first = unfinished == null ? directive : unfinished;
        if (first.keyword() != directive.keyword()) {
            throw unterminated(first.keyword(), first.line());
        } else if (unfinished == null || directive.keyword() == Keyword.RUN) {
            joined.append(value);
        } else if (value.isBlank()) {
            throw BadInputException.at(file, directive.line(), "the continuation of the substitution is empty");
        } else {
            joined.replace(0, joined.length(), joined.toString().stripTrailing() + " " + value.stripLeading());
        }
        if (value.endsWith("\\")) {
            joined.setLength(joined.length() - 1);
            unfinished = first;
            return;
        }
        steps.add(
                first.keyword() == Keyword.RUN
                        ? new ScriptStep.Run(first.line(), joined.toString(), joined.length() - value.length())
                        : define(first, joined.toString()));
        joined.setLength(0);
        unfinished = null;
    }

    private ScriptStep define(Directive directive, String body) {
        int equals = body.indexOf('=');
        String name = body.substring(0, Math.max(equals, 0)).strip();
        if (!name.matches("%\\{[_a-zA-Z][-_:0-9a-zA-Z]*}")) {
            throw BadInputException.at(
                    file,
                    directive.line(),
                    directive.keyword().spelling() + " needs '%{name} = value', where the name starts with a letter or"
                            + " underscore and goes on with letters, digits, '-', '_' or ':'");
        }
        return new ScriptStep.Define(
                directive.line(), name, body.substring(equals + 1).strip(), directive.keyword() == Keyword.REDEFINE);
    }

    /** {@code %(line)}, {@code %(line+N)} and {@code %(line-N)}. */
    private static String withLineNumbers(String text, int line) {
        if (!text.contains("%(line")) {
            return text;
        }
        return Pattern.compile("%\\(line(?: *([+-]) *([0-9]{1,18}))?\\)")
                .matcher(text)
                .replaceAll(use ->
                        Long.toString(line + (use.group(1) == null ? 0 : Long.parseLong(use.group(1) + use.group(2)))));
    }

    private static void items(Directive directive, List<ConditionItem> items) {
        boolean continues =
                !items.isEmpty() && items.get(items.size() - 1).text().endsWith("\\");
        for (String part : directive.value().split(",", -1)) {
            if (part.isBlank()) {
                continue;
            }
            if (continues) {
                ConditionItem start = items.remove(items.size() - 1);
                items.add(new ConditionItem(
                        start.line(), start.text().substring(0, start.text().length() - 1) + part.strip()));
                continues = false;
            } else {
                items.add(new ConditionItem(directive.line(), part.strip()));
            }
        }
    }

    private void retries(Directive directive) {
        if (retries.isPresent()) {
            throw BadInputException.at(file, directive.line(), "Test has more than one ALLOW_RETRIES line");
        }
        String value = directive.value().strip();
        if (!value.matches("\\+?[0-9]{1,6}")) {
            throw BadInputException.at(
                    file, directive.line(), "ALLOW_RETRIES: needs a whole number, not '" + value + "'");
        }
        retries = OptionalInt.of(Integer.parseInt(value));
    }

    private void refuseUnterminated(Keyword keyword, List<ConditionItem> items) {
        if (!items.isEmpty() && items.get(items.size() - 1).text().endsWith("\\")) {
            throw unterminated(keyword, items.get(items.size() - 1).line());
        }
    }

    private BadInputException unterminated(Keyword keyword, int line) {
        return BadInputException.at(
                file,
                line,
                "Test has unterminated '" + keyword.spelling()
                        + "' directive (with '\\'); continue it or remove the backslash");
    }
}
