package dev.runline.harness.fragment.script;

import dev.runline.harness.support.text.ShellQuoting;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** The substitutions in force at one point of one test: its DEFINEs, then the suite's, then its own paths. */
public final class Substitutions {
    /** Real lines stay under 100 KB; a substitution that doubles itself passes this in a moment. */
    private static final int MAX_LINE = 4 << 20;

    private static final int MAX_ROUNDS = 1000;
    private static final String PERCENT = ShellQuoting.protect("%");

    private final TestPaths paths;
    private final Set<String> features;
    private final OptionalInt recursionLimit;
    private List<Substitution> list;

    /** Without a recursion limit each substitution is made once, in order. */
    public Substitutions(
            List<Substitution> ofSuite, TestPaths paths, Set<String> features, OptionalInt recursionLimit) {
        this.list = ofSuite;
        this.paths = paths;
        this.features = features;
        this.recursionLimit = recursionLimit;
    }

    /** Throws {@link IllegalArgumentException} with the cause. */
    public void define(ScriptStep.Define define) {
        String name = define.name();
        var clashes = new ArrayList<Integer>();
        for (int i = 0; i < list.size(); i++) {
            if (list.get(i).pattern().contains(name)) {
                clashes.add(i);
            }
        }
        boolean standard = TestPaths.all().contains(name);
        var literal = new Substitution.Literal(name, define.value());
        list = new ArrayList<>(list);
        if (!define.redefines()) {
            if (standard || !clashes.isEmpty()) {
                throw new IllegalArgumentException("a substitution whose pattern contains '" + name
                        + "' is already defined; use REDEFINE: to change it");
            }
            list.add(0, literal);
        } else if (clashes.isEmpty() && standard) {
            list.add(literal);
        } else if (clashes.isEmpty()) {
            throw new IllegalArgumentException("no substitution for '" + name + "' is defined; use DEFINE: first");
        } else if (clashes.size() > 1 || !list.get(clashes.get(0)).pattern().equals(name)) {
            throw new IllegalArgumentException(
                    "'" + name + "' is part of another substitution's pattern, so it cannot be redefined");
        } else {
            list.set(clashes.get(0), literal);
        }
    }

    /** The line for the shell. Throws {@link IllegalArgumentException} with the cause. */
    public String expand(String line) {
        return ShellQuoting.resolve(expandProtected(line));
    }

    /** As {@link #expand}, but every {@code %} that is left was written that way and matched nothing. */
    public String expandProtected(String line) {
        String named = applyNamed(line);
        // Most lines name only their own paths, which no later round would change.
        boolean recurs = recursionLimit.isPresent() && (recursionLimit.getAsInt() == 0 || !named.equals(line));
        String current = paths.apply(named, recurs).strip();
        if (recurs) {
            int limit = Math.min(recursionLimit.getAsInt(), MAX_ROUNDS);
            String previous = line;
            for (int round = 0; !current.equals(previous); round++) {
                if (round >= limit) {
                    throw new IllegalArgumentException(
                            "recursive substitution did not complete in the limit of " + limit + " rounds");
                }
                previous = current;
                current = paths.apply(applyNamed(current), true).strip();
            }
        }
        if (current.contains("%T") && !paths.release().hasPercentT()) {
            throw new IllegalArgumentException(
                    "%T is no longer supported. Please create directories with names based on %t.");
        }
        return current;
    }

    /** One round of all but the test's own paths. */
    private String applyNamed(String line) {
        String text = protectPercents(line);
        if (text.contains("%if ")) {
            text = IfElse.expand(text, condition -> condition.holds(features));
        }
        for (Substitution substitution : list) {
            try {
                text = protectPercents(substitution.apply(text));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "the substitution of '" + substitution.pattern() + "' is malformed: " + e.getMessage(), e);
            }
            if (text.length() > MAX_LINE) {
                throw new IllegalArgumentException(
                        "substitutions made the line longer than the limit of " + (MAX_LINE >> 20) + " MB");
            }
        }
        return text;
    }

    private static String protectPercents(String text) {
        return text.contains("%%") ? text.replace("%%", PERCENT) : text;
    }
}
