package dev.runline.harness.lint;

import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.script.Directive;
import dev.runline.harness.script.IfElse;
import dev.runline.harness.script.Item;
import dev.runline.harness.script.Step;
import dev.runline.harness.script.Substitution;
import dev.runline.harness.script.Substitutions;
import dev.runline.harness.script.TestPaths;
import dev.runline.harness.script.TestScript;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.ShellQuoting;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A test's commands and conditions as its suite reads them, with every branch of each {@code %if} taken. */
final class Script {
    /** Neighbouring conditions are tried in all combinations, this many at a time. */
    private static final int INDEPENDENT_CONDITIONS = 4;

    /** In {@code expanded}, paths are still {@linkplain ShellQuoting#protect protected}, except under DejaGNU's rules. */
    record Line(int number, String expanded) {}

    private final Subject test;
    private final Source source;
    private final Set<Line> lines = new LinkedHashSet<>();
    private final Set<Item> branchFeatures = new LinkedHashSet<>();
    private final List<Finding> faults = new ArrayList<>();
    private TestScript parsed = new TestScript(List.of(), List.of(), List.of(), List.of(), OptionalInt.empty());

    Script(Subject test, Source source) {
        this.test = test;
        this.source = source;
        if (test.isDejaGnu()) {
            readDejaGnu(test.fragment().orElseThrow().runLines(source.text()));
        } else {
            readLit();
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
    Set<Item> branchFeatures() {
        return branchFeatures;
    }

    /** Why some of the commands could not be read. */
    List<Finding> faults() {
        return faults;
    }

    private void readDejaGnu(List<RunLine> runLines) {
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

    private void readLit() {
        try {
            parsed = TestScript.parse(test.file(), source.text());
        } catch (BadInputException e) {
            Matcher place = Pattern.compile(Pattern.quote(Places.show(test.file())) + ":(\\d+): (.*)", Pattern.DOTALL)
                    .matcher(String.valueOf(e.getMessage()));
            if (!place.matches()) {
                throw e;
            }
            fault(Integer.parseInt(place.group(1)), place.group(2));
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
                new TestPaths(test.file(), test.temporary()),
                Set.of(),
                test.rules().map(ScriptRules::recursionLimit).orElse(OptionalInt.empty()));
        for (Step step : parsed.steps()) {
            try {
                if (step instanceof Step.Define define) {
                    substitutions.define(new Step.Define(
                            define.line(),
                            define.name(),
                            chosen(define.value(), choices, step.line()),
                            define.redefines()));
                } else if (step instanceof Step.Run run) {
                    // Outside a suite, the configuration may be one for a lit that still had %T.
                    String command = test.fragment().isPresent()
                            ? run.command()
                            : run.command().replace("%T", "%t");
                    lines.add(
                            new Line(run.line(), substitutions.expandProtected(chosen(command, choices, step.line()))));
                }
            } catch (IllegalArgumentException e) {
                if (test.fragment().isPresent() || step instanceof Step.Run) {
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
                condition.names().forEach(name -> branchFeatures.add(new Item(line, name)));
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
