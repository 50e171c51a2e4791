package dev.runline.harness.fragment.lint;

import dev.runline.harness.fragment.script.Condition;
import dev.runline.harness.fragment.script.ConditionItem;
import dev.runline.harness.fragment.script.TestScript;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds conditions that no set of features can meet, by trying all the sets. */
final class Contradictions {
    private static final int MAX_FEATURES = 12;

    /** No machine is two of these at once. */
    private static final Pattern EXCLUSIVE =
            Pattern.compile("(system-)(?:linux|darwin|windows|\\w+bsd|aix|zos)|(target=|host=).*");

    private Contradictions() {}

    static List<Finding> in(TestScript script, SourceLines source) {
        var findings = new ArrayList<Finding>();
        var needed = new ArrayList<Condition>();
        for (ConditionItem item : Stream.concat(script.requires().stream(), script.unsupported().stream())
                .toList()) {
            Optional<Condition> parsed = parse(item);
            boolean required = script.requires().contains(item);
            parsed.ifPresent(condition -> needed.add(required ? condition : new Condition.Not(condition)));
            if (!canHold(needed)) {
                return List.of(source.at(
                        item.line(),
                        item.text(),
                        "the test can never run: no machine meets this condition"
                                + (needed.size() == 1 ? "" : " and the others")
                                + (required ? "; a comma means 'and', and '||' means 'or'" : "")));
            } else if (!required && parsed.isPresent() && !canHold(List.of(parsed.get()))) {
                findings.add(source.at(item.line(), item.text(), "'" + item.text() + "' can never hold"));
            }
        }
        for (ConditionItem item : script.xfails()) {
            if (parse(item)
                    .filter(xfail -> !canHold(
                            Stream.concat(needed.stream(), Stream.of(xfail)).toList()))
                    .isPresent()) {
                findings.add(source.at(
                        item.line(), item.text(), "'" + item.text() + "' can never hold where the test runs"));
            }
        }
        return findings;
    }

    /** Empty for what is malformed, has a regular expression, or switches the test off on purpose. */
    private static Optional<Condition> parse(ConditionItem item) {
        List<String> names = item.features();
        return names.isEmpty() || item.text().contains("{{") || names.contains("true") || names.contains("false")
                ? Optional.empty()
                : Optional.of(Condition.parse(item.text()));
    }

    private static boolean canHold(List<Condition> conditions) {
        var all = new Condition.Junction(true, conditions);
        List<String> names = all.names().stream().distinct().toList();
        return names.size() > MAX_FEATURES
                || IntStream.range(0, 1 << names.size())
                        .mapToObj(bits -> IntStream.range(0, names.size())
                                .filter(i -> (bits >> i & 1) != 0)
                                .mapToObj(names::get)
                                .collect(Collectors.toSet()))
                        .anyMatch(features -> isOneMachine(features) && all.holds(features));
    }

    private static boolean isOneMachine(Set<String> features) {
        var kinds = new HashSet<String>();
        return features.stream()
                .map(EXCLUSIVE::matcher)
                .filter(Matcher::matches)
                .allMatch(kind -> kinds.add(kind.group(1) != null ? kind.group(1) : kind.group(2)));
    }
}
