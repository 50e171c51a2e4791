package dev.runline.harness.fragment.lint;

import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.script.ConditionItem;
import dev.runline.harness.fragment.script.Directive;
import dev.runline.harness.fragment.script.IfElse;
import dev.runline.harness.fragment.script.ScriptStep;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.fragment.script.Substitutions;
import dev.runline.harness.fragment.script.TestPaths;
import dev.runline.harness.fragment.script.TestScript;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.ShellQuoting;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** A test's commands and conditions as its suite reads them, with every branch of each {@code %if} taken. */
final class LintedScript {
    /** Neighbouring conditions are tried in all combinations, this many at a time. */
    private static final int INDEPENDENT_CONDITIONS = 4;

    /** In {@code expanded}, paths are still {@linkplain ShellQuoting#protect protected}, except under DejaGNU's rules. */
    record Line(int number, String expanded) {}

    private final LintedTest test;
    private final SourceLines source;
    private final Set<Line> lines = new LinkedHashSet<>();
    private final Set<ConditionItem> branchFeatures = new LinkedHashSet<>();
    private final List<Finding> faults = new ArrayList<>();
    private TestScript parsed = new TestScript(List.of(), List.of(), List.of(), List.of(), OptionalInt.empty());

    LintedScript(LintedTest test, SourceLines source) {
        this.test = test;
        this.source = source;
        if (test.hasConditions()) {
            readDirectives();
        } else {
            readRunLines(test.fragment().orElseThrow().runLines(source.text()));
        }
    }

    List<Line> lines() {
        return List.copyOf(lines);
    }

    /** Without conditions under DejaGNU's rules. */
    TestScript parsed() {
        return parsed;
    }

    /** The features that {@code %if} asks for, one an item. */
    Set<ConditionItem> branchFeatures() {
        return branchFeatures;
    }

    /** Why some of the commands could not be read. */
    List<Finding> faults() {
        return faults;
    }

    private void readRunLines(List<RunLine> runLines) {
        var joined = new StringBuilder();
        int first = 0;
        for (RunLine line : runLines) {
            first = joined.isEmpty() ? line.number() : first;
            joined.append(line.text()).append('\n');
            if (!line.text().endsWith("\\") && !line.text().stripTrailing().endsWith("|")) {
                lines.add(new Line(first, joined.toString()));
                joined.setLength(0);
            }
        }
        if (!joined.isEmpty()) {
            lines.add(new Line(first, joined.toString()));
            faults.add(source.at(
                    runLines.get(runLines.size() - 1).number(), "RUN:", "no RUN line continues this unfinished one"));
        }
    }

    private void readDirectives() {
        try {
            parsed = TestScript.parse(test.file(), source.text(), test.release());
        } catch (BadInputException e) {
            fault(e.line().orElseThrow(() -> e), e.reason());
            return;
        }
        List<Substitution> ofSuite =
                test.rules().map(ScriptRules::substitutions).orElse(List.of());
        boolean branches = source.text().contains("%if ")
                || ofSuite.stream().anyMatch(each -> each.replacement().contains("%if "));
        for (int choices = 0; choices < (branches ? 1 << INDEPENDENT_CONDITIONS : 1); choices++) {
            expand(ofSuite, choices);
        }
    }

    private void expand(List<Substitution> ofSuite, int choices) {
        var substitutions = new Substitutions(
                ofSuite.stream().map(each -> chosen(each, choices)).toList(),
                new TestPaths(test.file(), test.temporary(), test.release()),
                Set.of(),
                test.rules().map(ScriptRules::recursionLimit).orElse(OptionalInt.empty()));
        for (ScriptStep step : parsed.steps()) {
            try {
                if (step instanceof ScriptStep.Define define) {
                    substitutions.define(new ScriptStep.Define(
                            define.line(),
                            define.name(),
                            chosen(define.value(), choices, step.line()),
                            define.redefines()));
                } else if (step instanceof ScriptStep.Run run) {
                    // Outside a suite, the configuration may be one for a lit that still had %T.
                    String command = test.fragment().isPresent()
                            ? run.command()
                            : run.command().replace("%T", "%t");
                    lines.add(
                            new Line(run.line(), substitutions.expandProtected(chosen(command, choices, step.line()))));
                }
            } catch (IllegalArgumentException e) {
                if (test.fragment().isPresent() || step instanceof ScriptStep.Run) {
                    fault(step.line(), String.valueOf(e.getMessage()));
                }
            }
        }
    }

    private Substitution chosen(Substitution substitution, int choices) {
        if (!substitution.replacement().contains("%if ")) {
            return substitution;
        }
        try {
            String replacement = chosen(substitution.replacement(), choices, 0);
            return substitution instanceof Substitution.Regex regex
                    ? new Substitution.Regex(regex.pattern(), regex.regex(), replacement)
                    : new Substitution.Literal(substitution.pattern(), replacement);
        } catch (IllegalArgumentException reportedWhereItIsUsed) {
            return substitution;
        }
    }

    /** {@code line} is 0 for text of the suite's. */
    private String chosen(String text, int choices, int line) {
        var asked = new AtomicInteger();
        return IfElse.expand(text.replace("%%if ", ShellQuoting.protect("%") + "if "), condition -> {
            if (line > 0) {
                condition.names().forEach(name -> branchFeatures.add(new ConditionItem(line, name)));
            }
            return ((choices >> (asked.getAndIncrement() % INDEPENDENT_CONDITIONS)) & 1) != 0;
        });
    }

    private void fault(int line, String message) {
        List<Directive> onLine = Directive.scan(source.line(line));
        faults.add(new Finding(
                test.file(), line, onLine.isEmpty() ? 1 : onLine.get(0).column(), message));
    }
}
