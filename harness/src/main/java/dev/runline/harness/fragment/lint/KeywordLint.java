package dev.runline.harness.fragment.lint;

import dev.runline.harness.fragment.script.Condition;
import dev.runline.harness.fragment.script.Directive;
import dev.runline.harness.fragment.script.Keyword;
import dev.runline.harness.support.text.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds RUN, XFAIL and their kin where the runner will not read them. */
final class KeywordLint {
    private static final Map<String, Keyword> BY_NAME = Arrays.stream(Keyword.values())
            .filter(keyword -> keyword != Keyword.END)
            .collect(Collectors.toMap(Keyword::name, keyword -> keyword));
    private static final Pattern COMMAND =
            Pattern.compile("%[sStp]\\b|^(not )?%[\\w{]|\\bFileCheck\\b|\\| *(not |grep|count)");
    private static final int NEARBY_LINES = 2;

    private final LintedTest test;
    private final Set<String> checkPrefixes;
    private final Set<Integer> read = new HashSet<>();
    private final Set<Integer> claimed = new HashSet<>();
    private final List<Finding> findings = new ArrayList<>();
    private boolean meantToRun;

    KeywordLint(LintedTest test, SourceLines source, List<LeadingWord> leads, Set<String> checkPrefixes) {
        this.test = test;
        this.checkPrefixes = checkPrefixes;
        for (Directive directive : Directive.scan(source.text())) {
            read.add(directive.line());
            if (directive.value().isBlank() && isCondition(directive.keyword())) {
                findings.add(new Finding(
                        source.file(),
                        directive.line(),
                        directive.column(),
                        "'" + directive.keyword().spelling() + "' has no condition, so it does nothing"
                                + (directive.keyword() == Keyword.XFAIL ? "; '*' is for everywhere" : "")));
            }
        }
        for (LeadingWord lead : leads) {
            problem(lead).ifPresent(message -> {
                findings.add(lead.finding(source, message));
                claimed.add(lead.line());
            });
        }
    }

    List<Finding> findings() {
        return findings;
    }

    /** The lines that are explained by a finding. */
    Set<Integer> claimed() {
        return claimed;
    }

    /** Whether a finding is about what was to be a RUN line. */
    boolean hasBrokenRunLine() {
        return meantToRun;
    }

    private Optional<String> problem(LeadingWord lead) {
        Keyword exact = BY_NAME.get(lead.word());
        if (exact != null && lead.rest().startsWith(":")) {
            return unread(lead, exact);
        } else if (read.contains(lead.line())
                || checkPrefixes.contains(lead.word())
                || lead.trailing()
                || lead.word().length() < 2
                || !(lead.isCapitals() || lead.rest().stripLeading().startsWith(":"))) {
            return Optional.empty();
        }
        Optional<String> near =
                Spelling.nearest(lead.word(), BY_NAME.keySet(), lead.word().length() >= 8 ? 2 : 1);
        Keyword meant = near.map(BY_NAME::get).orElse(null);
        if (meant == null || !looksMeant(lead, meant)) {
            return Optional.empty();
        }
        meantToRun |= meant == Keyword.RUN;
        return Optional.of(
                exact != null
                        ? "'" + lead.word() + "' needs a colon right after it; this line is ignored"
                        : "'" + lead.word() + (lead.hasColon() ? ":" : "") + "' is ignored; did you mean '"
                                + meant.spelling() + "'?");
    }

    private Optional<String> unread(LeadingWord lead, Keyword keyword) {
        if (!test.hasConditions()) {
            return keyword == Keyword.RUN || keyword == Keyword.XFAIL || checkPrefixes.contains(lead.word())
                    ? Optional.empty()
                    : Optional.of("'" + keyword.spelling()
                            + "' is ignored in a DejaGNU suite, which reads only RUN: and XFAIL:");
        } else if (read.contains(lead.line())) {
            return Optional.empty();
        }
        meantToRun |= keyword == Keyword.RUN;
        return Optional.of("'" + keyword.spelling() + "' is ignored, since it comes after 'END.'");
    }

    private boolean looksMeant(LeadingWord lead, Keyword keyword) {
        boolean colon = lead.hasColon() || lead.hasNearColon();
        boolean spelt = lead.word().equalsIgnoreCase(keyword.name());
        if (!(colon || (lead.isCapitals() && lead.rest().matches("\\s.*")))
                || !(lead.isComment() || lead.leader().isEmpty())) {
            return false;
        }
        String body = lead.body();
        boolean nearby = IntStream.rangeClosed(lead.line() - NEARBY_LINES, lead.line() + NEARBY_LINES)
                .anyMatch(read::contains);
        boolean plain = lead.isCapitals() && spelt;
        return switch (keyword) {
            case RUN ->
                !body.isEmpty()
                        && !Prose.isSentence(body.replaceAll("\"[^\"]*\"|'[^']*'|\\|.*", ""))
                        && (COMMAND.matcher(body).find()
                                ? lead.isComment() || lead.isCapitals() || nearby || read.isEmpty()
                                : lead.isCapitals()
                                        && (spelt || colon)
                                        && (nearby || (read.isEmpty() && lead.line() <= NEARBY_LINES)));
            case ALLOW_RETRIES -> body.matches("\\d+");
            case DEFINE, REDEFINE -> body.startsWith("%{");
            default ->
                body.equals("*")
                        || (isConditionList(body)
                                && (lead.isCapitals() || body.matches("[a-z!(].*"))
                                && (lead.isComment() || lead.isCapitals())
                                && (plain
                                        || nearby
                                        || (lead.isCapitals() && !lead.word().equals("FAIL"))));
        };
    }

    private static boolean isCondition(Keyword keyword) {
        return keyword == Keyword.XFAIL || keyword == Keyword.REQUIRES || keyword == Keyword.UNSUPPORTED;
    }

    private static boolean isConditionList(String body) {
        try {
            Arrays.stream(body.split(",", -1))
                    .forEach(item -> Condition.parse(item.strip().replace("*", "x")));
            return !body.endsWith(".") && !Prose.isSentence(body);
        } catch (IllegalArgumentException prose) {
            return false;
        }
    }
}
