package dev.runline.harness.fragment.lint;

import dev.runline.harness.fragment.script.Condition;
import dev.runline.harness.fragment.script.ConditionItem;
import dev.runline.harness.fragment.script.Vocabulary;
import dev.runline.harness.fragment.script.XfailTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds the conditions that are malformed, or that name a feature which no machine would have. */
final class FeatureLint {
    private static final Pattern PARTIAL_TRIPLE =
            Pattern.compile("(?<![\\w-])(target=|host=)(?:(\\w+)|\\{\\{(\\w+)}})(?![-\\w{.+])");

    private final LintedTest test;
    private final SourceLines source;
    private final Optional<Vocabulary> vocabulary;
    private final List<Finding> findings = new ArrayList<>();

    /** Outside a suite there is no vocabulary, and any feature may be defined. */
    FeatureLint(LintedTest test, SourceLines source, Optional<Vocabulary> vocabulary) {
        this.test = test;
        this.source = source;
        this.vocabulary = vocabulary;
    }

    List<Finding> findings(LintedScript script) {
        if (!test.hasConditions()) {
            targetPatterns();
        }
        script.parsed().requires().forEach(this::condition);
        script.parsed().unsupported().forEach(this::condition);
        script.branchFeatures().forEach(this::condition);
        findings.addAll(Contradictions.in(script.parsed(), source));
        boolean triples = test.rules().map(rules -> rules.target().isPresent()).orElse(true);
        for (ConditionItem item : script.parsed().xfails()) {
            if (triples
                    && !item.text().matches(".*(\\|\\||\\s|\\{\\{|&&|^!).*")
                    && whyNoRegex(item.text()).isEmpty()) {
                // Any word may be part of some triple, so only a near miss of a feature is told.
                vocabulary
                        .filter(words -> !words.has(item.text())
                                && item.text().length() > 4
                                && words.nearest(item.text()).isPresent())
                        .ifPresent(words -> undefined(item, item.text(), words));
            } else if (!item.text().equals("*")) {
                condition(item);
            }
        }
        return findings;
    }

    private void targetPatterns() {
        for (int number = 1; number <= source.lines().size(); number++) {
            String line = source.line(number);
            int at = line.contains("RUN:") ? -1 : line.indexOf("XFAIL:");
            for (String part : at < 0
                    ? new String[0]
                    : line.substring(at + "XFAIL:".length()).split(",", -1)) {
                String item = part.strip();
                Optional<String> problem = item.matches(".*(\\s|&&|^!|^target=).*") && !item.contains("|")
                        ? Optional.of(
                                "a DejaGNU suite searches for it in the target triple; separate items with commas")
                        : whyNoRegex(item);
                if (problem.isPresent()) {
                    findings.add(
                            source.at(number, item, "the XFAIL item '" + item + "' can never match: " + problem.get()));
                }
            }
        }
    }

    private static Optional<String> whyNoRegex(String item) {
        try {
            new XfailTarget("", "").matches(item);
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    private void condition(ConditionItem item) {
        try {
            partialTriples(item);
            for (String name : Condition.parse(item.text()).names()) {
                vocabulary.filter(words -> !words.has(name)).ifPresent(words -> undefined(item, name, words));
            }
        } catch (IllegalArgumentException e) {
            findings.add(source.at(item.line(), item.text(), "malformed condition: " + e.getMessage()));
        }
    }

    /** A target's feature is its whole triple, and a regular expression must match all of a feature. */
    private void partialTriples(ConditionItem item) {
        for (MatchResult found : PARTIAL_TRIPLE.matcher(item.text()).results().toList()) {
            String part = found.group(2) != null ? found.group(2) : found.group(3);
            if (Vocabulary.isPartOfTriple(part)
                    && vocabulary
                            .filter(words -> words.defines(found.group(1) + part))
                            .isEmpty()) {
                findings.add(source.at(
                        item.line(),
                        found.group(),
                        "'" + found.group() + "' can never hold, since it must match the whole triple; write '"
                                + found.group(1) + "{{.*" + part + ".*}}'"));
            }
        }
    }

    private void undefined(ConditionItem item, String name, Vocabulary words) {
        String cure = words.nearest(name)
                .map(near -> "; did you mean '" + near + "'?")
                .orElse(Vocabulary.isPartOfTriple(name) ? "; for a target, write 'target={{.*" + name + ".*}}'" : "");
        findings.add(source.at(item.line(), name, "nothing in the suite defines the feature '" + name + "'" + cure));
    }
}
