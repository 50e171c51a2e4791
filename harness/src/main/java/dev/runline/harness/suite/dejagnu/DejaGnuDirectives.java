package dev.runline.harness.suite.dejagnu;

import dev.runline.harness.fragment.DirectiveReader;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.script.Directive;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.fragment.script.XfailTarget;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Under {@code llvm-runtest} a test's RUN lines are one bash script, and only XFAIL is read besides. */
record DejaGnuDirectives(List<Substitution> substitutions, XfailTarget target, String unsupported)
        implements DirectiveReader {
    @Override
    public Reading read(Fragment test, String text) {
        Directive.refuseUnreadable(test.file(), text);
        List<RunLine> lines = runLines(test, text);
        if (lines.isEmpty()) {
            return withoutRunLine(test);
        }
        return new Script(() -> lines, expectsFailure(test.file(), text), OptionalInt.empty(), Map.of(), false);
    }

    @Override
    public Optional<ScriptRules> rules() {
        return Optional.empty();
    }

    @Override
    public List<RunLine> runLines(Fragment test, String text) {
        Path temporary = test.setup().directory().relativize(test.temporary());
        var lines = new ArrayList<RunLine>();
        int number = 0;
        for (String line : TextFile.lines(text)) {
            number++;
            String command = after("RUN:", line);
            if (!command.isEmpty()) {
                for (Substitution substitution : substitutions) {
                    command = substitution.apply(command);
                }
                command = command.replace("%s", ShellQuoting.protect(test.file().toString()))
                        .replace(
                                "%p",
                                ShellQuoting.protect(
                                        test.file().resolveSibling("").toString()))
                        .replace("%t", ShellQuoting.protect(temporary.toString()));
                lines.add(new RunLine(test.file(), number, ShellQuoting.resolve(command)));
            }
        }
        return lines;
    }

    private boolean expectsFailure(Path file, String text) {
        boolean expected = false;
        int number = 0;
        for (String line : text.contains("XFAIL:") ? TextFile.lines(text) : List.<String>of()) {
            number++;
            for (String item : (line.contains("RUN:") ? "" : after("XFAIL:", line)).split(",", -1)) {
                expected |= !item.isBlank() && holds(target, item.strip(), file, number);
            }
        }
        return expected;
    }

    private static String after(String keyword, String line) {
        int at = line.indexOf(keyword);
        return at < 0 ? "" : line.substring(at + keyword.length());
    }

    static Decided withoutRunLine(Fragment test) {
        String message = Places.show(test.file()) + ": Test has no 'RUN:' line; add one, or change the glob in dg.exp";
        return new Decided(Result.of(Verdict.FAIL, message).withNotes(List.of(message)));
    }

    static boolean holds(XfailTarget target, String item, Path file, int line) {
        try {
            return target.matches(item);
        } catch (IllegalArgumentException e) {
            throw BadInputException.at(
                    file, line, "XFAIL item '" + item + "' is no regular expression: " + e.getMessage());
        }
    }
}
