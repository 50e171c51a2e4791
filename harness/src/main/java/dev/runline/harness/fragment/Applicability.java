package dev.runline.harness.fragment;

import dev.runline.harness.fragment.script.Condition;
import dev.runline.harness.fragment.script.ConditionItem;
import dev.runline.harness.fragment.script.TestScript;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What a test's REQUIRES, UNSUPPORTED and XFAIL lines come to in its suite. */
final class Applicability {
    private final Path file;
    private final TestScript script;
    private final ScriptRules rules;

    Applicability(Path file, TestScript script, ScriptRules rules) {
        this.file = file;
        this.script = script;
        this.rules = rules;
    }

    /** Why the test does not run here. */
    Optional<String> unsupported() {
        Set<String> available = rules.features().available();
        List<String> missing = select(script.requires(), available, false);
        List<String> forbidden = select(script.unsupported(), available, true);
        if (!missing.isEmpty()) {
            return Optional.of("Test requires the following unavailable features: " + String.join(", ", missing));
        } else if (!forbidden.isEmpty()) {
            return Optional.of(
                    "Test does not support the following features and/or targets: " + String.join(", ", forbidden));
        }
        Set<String> limitTo = rules.features().limitTo();
        if (!limitTo.isEmpty()) {
            var others = new HashSet<>(available);
            others.removeAll(limitTo);
            if (select(script.requires(), others, false).isEmpty()) {
                return Optional.of("Test does not require any of the features specified in limit_to_features: "
                        + String.join(", ", new TreeSet<>(limitTo)));
            }
        }
        return Optional.empty();
    }

    boolean expectsFailure() {
        boolean expected = false;
        for (ConditionItem item : script.xfails()) {
            expected |= item.text().equals("*") || xfailHolds(item);
        }
        return expected;
    }

    private boolean xfailHolds(ConditionItem item) {
        String text = item.text();
        // As a regular expression, `a || b` would match every triple by its empty middle.
        if (rules.target().isEmpty() || text.contains("||") || text.contains(" ") || text.contains("{{")) {
            return holds(item, rules.features().available());
        }
        try {
            if (rules.target().get().matches(text)) {
                return true;
            }
        } catch (IllegalArgumentException notDejaGnus) {
            return holds(item, rules.features().available());
        }
        try {
            return Condition.parse(text).holds(rules.features().available());
        } catch (IllegalArgumentException notLits) {
            return false;
        }
    }

    private List<String> select(List<ConditionItem> items, Set<String> features, boolean wanted) {
        var selected = new ArrayList<String>(0);
        for (ConditionItem item : items) {
            if (holds(item, features) == wanted) {
                selected.add(item.text());
            }
        }
        return selected;
    }

    private boolean holds(ConditionItem item, Set<String> features) {
        try {
            return Condition.parse(item.text()).holds(features);
        } catch (IllegalArgumentException e) {
            String shown = item.text().length() > 80 ? item.text().substring(0, 80) + "..." : item.text();
            throw BadInputException.at(file, item.line(), "in the condition '" + shown + "': " + e.getMessage());
        }
    }
}
