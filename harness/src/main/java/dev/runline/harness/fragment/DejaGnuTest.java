package dev.runline.harness.fragment;

import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.script.Directive;
import dev.runline.harness.script.Substitution;
import dev.runline.harness.script.Target;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A fragment of a DejaGNU tree: its RUN lines are one bash script, and only XFAIL is read besides. */
public record DejaGnuTest(Site site, Rules rules, String fileName) implements Fragment {
    /** {@code unsupported} is why the folder's tests do not run, or empty. */
    public record Rules(List<Substitution> substitutions, Target target, String unsupported) {}

    /** DejaGNU's substitutions that are not paths, given the commands of the C and C++ front ends. */
    public static List<Substitution> frontEnds(String c, String cxx) {
        return List.of(
                new Substitution.Literal("%prcontext", "prcontext"),
                new Substitution.Literal("%llvmgcc", c + " -emit-llvm"),
                new Substitution.Literal("%llvmgxx", cxx + " -emit-llvm"));
    }

    @Override
    public Result run(Execution execution) throws IOException {
        if (!rules.unsupported().isEmpty()) {
            return Result.of(Verdict.UNSUPPORTED, rules.unsupported());
        }
        String text = TextFile.read(file());
        Directive.refuseUnreadable(file(), text);
        List<RunLine> lines = runLines(text);
        if (lines.isEmpty()) {
            String message = Places.show(file()) + ": Test has no 'RUN:' line; add one, or change the glob in dg.exp";
            return Result.of(Verdict.FAIL, message).withNotes(List.of(message));
        }
        Optional<Boolean> byItsOwnWord = execution.within(site.timeLimit(), unused -> expectsFailure(text));
        if (byItsOwnWord.isEmpty()) {
            return ScriptRun.timedOutReading(site);
        }
        boolean xfail = site.overrides().expectsFailure(name(), byItsOwnWord.get());
        if (xfail && site.overrides().has(Overrides.Switch.EXCLUDE_XFAIL)) {
            return Result.of(Verdict.EXCLUDED, "excluding XFAIL tests");
        }
        Result result = new ScriptRun(this).run(lines, site.overrides().retries(), execution);
        return xfail ? result.withVerdict(result.verdict().expectingFailure()) : result;
    }

    @Override
    public List<RunLine> runLines(String text) {
        Path temporary = site.directory().relativize(site.scratch().temporary(fileName));
        var lines = new ArrayList<RunLine>();
        int number = 0;
        for (String line : TextFile.lines(text)) {
            number++;
            String command = after("RUN:", line);
            if (!command.isEmpty()) {
                for (Substitution substitution : rules.substitutions()) {
                    command = substitution.apply(command);
                }
                command = command.replace("%s", ShellQuoting.protect(file().toString()))
                        .replace(
                                "%p", ShellQuoting.protect(site.place().source().toString()))
                        .replace("%t", ShellQuoting.protect(temporary.toString()));
                lines.add(new RunLine(number, ShellQuoting.resolve(command)));
            }
        }
        return lines;
    }

    private boolean expectsFailure(String text) {
        boolean expected = false;
        int number = 0;
        for (String line : text.contains("XFAIL:") ? TextFile.lines(text) : List.<String>of()) {
            number++;
            for (String item : (line.contains("RUN:") ? "" : after("XFAIL:", line)).split(",", -1)) {
                try {
                    expected |= !item.isBlank() && rules.target().matches(item.strip());
                } catch (IllegalArgumentException e) {
                    throw BadInputException.at(
                            file(),
                            number,
                            "XFAIL item '" + item.strip() + "' is no regular expression: " + e.getMessage());
                }
            }
        }
        return expected;
    }

    private static String after(String keyword, String line) {
        int at = line.indexOf(keyword);
        return at < 0 ? "" : line.substring(at + keyword.length());
    }
}
