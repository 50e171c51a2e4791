package dev.runline.harness.fragment.lint;

import dev.runline.harness.filecheck.CheckDirective;
import dev.runline.harness.filecheck.DirectiveKind;
import dev.runline.harness.filecheck.DirectiveScanner;
import dev.runline.harness.support.text.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the lines of a check file that were meant for FileCheck, and that it passes over. */
final class CheckLint {
    private static final List<String> SUFFIXES = List.of("NEXT", "SAME", "NOT", "DAG", "LABEL", "EMPTY");
    private static final Pattern SUFFIX =
            Pattern.compile("(?i)(-(NEXT|SAME|NOT|DAG|LABEL|EMPTY|COUNT-\\d+))?(\\{LITERAL})?$");
    private static final Pattern TWO_SUFFIXES = Pattern.compile("(-(NEXT|SAME|NOT|DAG|LABEL|EMPTY|COUNT-\\d+)){2,}");
    private static final Pattern DETACHED = Pattern.compile(
            "([\\w-]*?\\w)[-_]?[\\s.=+~]+[-_]?\\s*(" + String.join("|", SUFFIXES) + "|COUNT-\\d+|\\{LITERAL}):");
    private static final Pattern OF_RUNNER = Pattern.compile("(RUN|XFAIL|REQUIRES|UNSUPPORTED|DEFINE|ALLOW_RETRIES):");
    private static final Pattern REMARK = Pattern.compile("\\s*(?:;+|//+|#+|\\*)\\s++(?![A-Z][-A-Z\\d_]*:)(.*)");
    private static final Pattern END_OF_WORD = Pattern.compile("[^\\w.]");
    private static final Pattern END_OF_NAME = Pattern.compile("[:\\s]");
    /** More lines than this under one name are a prefix of their own, and not slips. */
    private static final int MAX_SLIPS = 3;

    private final SourceLines source;
    private final List<CheckCalls.Call> calls;
    private final boolean open;
    private final Set<String> active = new TreeSet<>();
    private final Set<String> known = new TreeSet<>(Set.of("CHECK"));
    /** Prefixes that a RUN line asks for and no line has. Whatever resembles one was surely meant for it. */
    private final Set<String> starved = new HashSet<>();

    private final Set<Integer> checked = new HashSet<>();
    private final Set<Integer> skipped = new HashSet<>();
    private final Set<String> leaders = new HashSet<>();
    private final Set<String> firstWords = new HashSet<>();
    private final List<Finding> findings = new ArrayList<>();

    /** {@code calls} are those that read this file, and {@code claimed} the lines that have a finding already. */
    CheckLint(SourceLines source, List<CheckCalls.Call> calls, Set<Integer> claimed) {
        this.source = source;
        this.calls = calls;
        open = calls.stream().anyMatch(CheckCalls.Call::open);
        skipped.addAll(claimed);
        calls.forEach(call -> active.addAll(call.prefixes()));
        known.addAll(active);
        calls.stream().filter(call -> !call.open()).forEach(call -> starved.addAll(call.prefixes()));
    }

    /** {@code usedElsewhere} says whether a test that was not read may check this file under a prefix. */
    List<Finding> findings(List<LeadingWord> leads, Predicate<String> usedElsewhere) {
        scan();
        for (Finding finding : Lookalikes.in(source, known)) {
            if (skipped.add(finding.line())) {
                findings.add(finding);
            }
        }
        for (LeadingWord lead : leads) {
            if (!lead.trailing()
                    && (checked.contains(lead.line()) || lead.word().equals("RUN"))) {
                leaders.add(lead.leader());
            }
        }
        var unused = new LinkedHashMap<String, List<LeadingWord>>();
        for (LeadingWord lead : leads) {
            boolean placed = leaders.contains(lead.leader())
                    || lead.isComment()
                    || (leaders.isEmpty() && lead.leader().isEmpty());
            if (!placed
                    || skipped.contains(lead.line())
                    || OF_RUNNER.matcher(source.line(lead.line())).find()) {
                continue;
            }
            Optional<String> slip = lead.hasColon() ? misspelt(lead) : colonless(lead);
            if (slip.isPresent()) {
                findings.add(lead.finding(source, slip.get()));
            } else if (lead.hasColon()) {
                unused.computeIfAbsent(base(lead.word()), key -> new ArrayList<>())
                        .add(lead);
            }
        }
        if (!open) {
            unused.forEach((prefix, lines) -> {
                if (isPrefix(prefix, lines) && !isMarker(prefix) && !usedElsewhere.test(prefix)) {
                    reportUnused(prefix, lines);
                }
            });
        }
        return findings;
    }

    private void scan() {
        var comments = new TreeSet<>(Set.of("COM", "RUN"));
        calls.forEach(call -> comments.addAll(call.comments()));
        comments.removeAll(active);
        String text = String.join("\n", source.lines());
        var scanner = new DirectiveScanner(text, List.copyOf(active), List.copyOf(comments));
        for (CheckDirective directive = scanner.next(); directive != null; directive = scanner.next()) {
            skipped.add(directive.line());
            if (directive.kind() == DirectiveKind.COMMENT) {
                continue;
            }
            checked.add(directive.line());
            starved.remove(directive.prefix());
            firstWords.add(firstWord(text.substring(directive.bodyStart(), directive.end())));
            String written = END_OF_NAME.split(text.substring(directive.start(), directive.end()), 2)[0];
            String problem = switch (directive.kind()) {
                case MISSPELLED ->
                    "has '_' for '-'; did you mean '" + directive.prefix() + "-"
                            + written.substring(directive.prefix().length() + 1) + ":'?";
                case BAD_NOT -> "joins -NOT to another suffix, which FileCheck cannot do";
                case BAD_COUNT -> "needs a count from 1 up and then a colon";
                default -> "";
            };
            int column = directive.start() - text.lastIndexOf('\n', directive.start());
            if (directive.kind() == DirectiveKind.NOT) {
                int line = directive.line();
                NotPatternLint.problem(
                                text.substring(directive.start() - column + 1, directive.start()),
                                text.substring(directive.bodyStart(), directive.end()),
                                directive.literal())
                        .ifPresent(message -> findings.add(new Finding(source.file(), line, column, message)));
            } else if (!problem.isEmpty()) {
                findings.add(new Finding(source.file(), directive.line(), column, "'" + written + "' " + problem));
            }
        }
    }

    private static String firstWord(String body) {
        return END_OF_WORD.split(body.strip(), 2)[0];
    }

    private static String base(String word) {
        return SUFFIX.matcher(word).replaceFirst("");
    }

    private Optional<String> misspelt(LeadingWord lead) {
        String word = lead.word();
        String base = base(word);
        String suffix = word.substring(base.length()).toUpperCase(Locale.ROOT);
        if (word.matches(".*[-_]") && active.contains(word.replaceFirst("[-_]+$", ""))) {
            return Optional.of(didYouMean(word, word.replaceFirst("[-_]+$", "")));
        } else if (active.contains(base) && word.endsWith(suffix)) {
            return lead.leader().endsWith("-")
                    ? Optional.of("'" + word + ":' is ignored, since a '-' touches it; put a space between")
                    : Optional.empty();
        }
        for (String prefix : known) {
            if (prefix.equalsIgnoreCase(base)
                    && !word.equals(prefix + suffix)
                    && (active.contains(base) || !known.contains(base))) {
                boolean meant = !suffix.isEmpty()
                        || (starved.contains(prefix) && !lead.body().isEmpty())
                        || (isPattern(lead) && (prefix.equals("CHECK") || looksLikeOthers(lead)));
                return meant ? Optional.of(didYouMean(word, prefix + suffix)) : Optional.empty();
            }
        }
        for (String prefix : known) {
            if (word.startsWith(prefix) && word.length() > prefix.length() && !Prose.isLabel(word)) {
                String tail = word.substring(prefix.length());
                if (TWO_SUFFIXES.matcher(tail).matches()) {
                    return Optional.of("'" + word + ":' is ignored, since a directive takes only one suffix");
                }
                Optional<String> meant = nearSuffix(tail);
                if (meant.isPresent() && !word.equals(prefix + meant.get())) {
                    return Optional.of(didYouMean(word, prefix + meant.get()));
                }
            }
        }
        return Optional.empty();
    }

    private Optional<String> nearSuffix(String tail) {
        String name = tail.replaceFirst("^[-_]+", "");
        if (tail.matches("(-[A-Z]+)?\\{\\w+}")) {
            return Optional.of(tail.substring(0, tail.indexOf('{')) + "{LITERAL}");
        } else if (name.matches("(?i)COUNT[-_]?\\d*")) {
            String count = name.replaceAll("\\D", "");
            return Optional.of("-COUNT-" + (count.isEmpty() ? "<n>" : count));
        }
        int edits = name.length() == tail.length() || !name.matches("[A-Za-z]+") ? 0 : name.length() >= 5 ? 2 : 1;
        // Two edits reach real words such as SMALL and LARGE, unless they only reorder or drop letters.
        return Spelling.nearest(name, SUFFIXES, edits)
                .filter(near -> Spelling.edits(near, name.toUpperCase(Locale.ROOT)) < 2
                        || name.chars().allMatch(c -> near.indexOf(c) >= 0))
                // A prefix that cannot be told may be CHECK-EXT, but hardly CHECK-NXET.
                .filter(near -> !open || near.length() == name.length())
                .map(near -> "-" + near);
    }

    private static String didYouMean(String word, String meant) {
        return "'" + word + ":' is ignored; did you mean '" + meant + ":'?";
    }

    private Optional<String> colonless(LeadingWord lead) {
        String word = lead.word();
        Matcher detached = DETACHED.matcher(word + lead.rest());
        if (detached.lookingAt()
                && known.contains(detached.group(1))
                && (lead.isComment() || lead.leader().isEmpty())) {
            String suffix = detached.group(2);
            return Optional.of(didYouMean(
                    detached.group().replace(":", ""),
                    detached.group(1) + (suffix.startsWith("{") ? "" : "-") + suffix));
        }
        String base = base(word);
        boolean suffixed = !base.equals(word);
        if (!known.contains(base)
                || !(suffixed || lead.rest().matches("(?s)|[\\s;.\uFF1A].*"))
                || (!lead.isComment() && !lead.leader().isEmpty())) {
            return Optional.empty();
        }
        boolean meant;
        if (suffixed) {
            meant = lead.hasNearColon() || !Prose.isSentence(lead.body()) || touchesCheck(lead);
        } else if (lead.hasNearColon()) {
            meant = base.contains("CHECK") || isPattern(lead);
        } else {
            meant = lead.isCapitals()
                    && (base.contains("CHECK")
                            ? isPattern(lead)
                                    || (starved.contains(base) && !lead.body().isEmpty())
                            : isPattern(lead) && looksLikeOthers(lead));
        }
        return meant
                ? Optional.of("'" + word + "' needs a colon right after it; this line is ignored")
                : Optional.empty();
    }

    private static boolean isPattern(LeadingWord lead) {
        return !lead.body().isEmpty() && !lead.body().startsWith("; preds") && !Prose.isSentence(lead.body());
    }

    private boolean touchesCheck(LeadingWord lead) {
        return checked.contains(lead.line() - 1) || checked.contains(lead.line() + 1);
    }

    private boolean looksLikeOthers(LeadingWord lead) {
        String first = firstWord(lead.body());
        return Prose.hasPattern(lead.body())
                || Prose.isCode(lead.body())
                || (!first.isEmpty() && firstWords.contains(first))
                || (touchesCheck(lead) && !lead.body().matches("[A-Z][a-z]+ .*"));
    }

    private boolean isPrefix(String name, List<LeadingWord> lines) {
        boolean suffixed = lines.stream()
                .anyMatch(lead -> !lead.word().equals(name)
                        && lead.word().substring(name.length()).matches("[^a-z]+"));
        boolean capitals = name.equals(name.toUpperCase(Locale.ROOT)) && Character.isLetter(name.charAt(0));
        if (Prose.isLabel(name) || active.contains(name)) {
            return false;
        } else if (suffixed
                || name.contains("CHECK")
                || (capitals
                        && nearestPrefix(name)
                                .filter(near -> near.length() >= 5)
                                .isPresent())) {
            return true;
        }
        if (lines.stream().noneMatch(lead -> Prose.hasPattern(lead.body()))
                && lines.stream().anyMatch(this::isInRemark)
                && nearestPrefix(name).isEmpty()) {
            return false;
        }
        boolean related = capitals
                && (nearestPrefix(name).isPresent()
                        || active.stream()
                                .anyMatch(prefix -> stem(prefix).length() > 1
                                        && stem(prefix).equals(stem(name))));
        return lines.stream()
                .filter(CheckLint::isPattern)
                .anyMatch(lead -> related || (capitals && name.length() > 1 && readsAsCheck(lead, lines.size())));
    }

    /** Whether the line is laid out as part of a remark: as a table's row, with a hanging indent, or after a colon. */
    private boolean isInRemark(LeadingWord lead) {
        String before = remark(lead.line() - 1);
        String after = remark(lead.line() + 1);
        int hanging = source.line(lead.line() + 1).indexOf(after) + 1;
        return Prose.isExplanation(lead.body())
                || (!after.isEmpty() && hanging > lead.column() + 1)
                || (!touchesCheck(lead)
                        && !before.isEmpty()
                        && (before.endsWith(":") || source.line(lead.line()).matches("\\s*[;#/*]+\\s{3}.*")));
    }

    /** The text of a comment line that has no directive, whether used or not; or else empty. */
    private String remark(int line) {
        Matcher comment = REMARK.matcher(source.line(line));
        return comment.matches() && !checked.contains(line) ? comment.group(1).strip() : "";
    }

    /** For a line whose word says nothing either way, and heads {@code count} lines of the file. */
    private boolean readsAsCheck(LeadingWord lead, int count) {
        boolean remark = lead.isComment() && !lead.body().endsWith(";");
        if (lead.trailing() || !(remark || touchesCheck(lead))) {
            return false;
        } else if (calls.isEmpty()) {
            return Prose.hasPattern(lead.body()) || (count > 1 && Prose.isCode(lead.body()));
        }
        return looksLikeOthers(lead) || (checked.isEmpty() && !starved.isEmpty());
    }

    /** Whether a RUN line picks out lines by this word, as {@code sed s/CASE1://} does. */
    private boolean isMarker(String name) {
        return Pattern.compile("RUN:.*\\b(sed|grep|awk)\\b[^|\\n]*(?<![\\w-])" + Pattern.quote(name) + "\\b")
                .matcher(source.text())
                .find();
    }

    private static String stem(String prefix) {
        return prefix.split("[-_\\d]", 2)[0];
    }

    private Optional<String> nearestPrefix(String name) {
        return name.length() < 3 || known.contains(name)
                ? Optional.empty()
                : Spelling.nearest(name, known, name.length() >= 8 ? 2 : 1);
    }

    private void reportUnused(String prefix, List<LeadingWord> lines) {
        if (prefix.equals("REQUIRES-ANY")) {
            lines.forEach(lead -> findings.add(lead.finding(
                    source, "lit no longer reads 'REQUIRES-ANY:'; write 'REQUIRES:' with '||' between the features")));
            return;
        }
        Optional<String> near = nearestPrefix(prefix);
        if (near.isPresent() && lines.size() <= MAX_SLIPS) {
            for (LeadingWord lead : lines) {
                findings.add(lead.finding(
                        source, "no RUN line uses the prefix '" + prefix + "'; did you mean '" + near.get() + "'?"));
            }
            return;
        }
        String count = lines.size() == 1
                ? "this '" + prefix + "' line is"
                : "the " + lines.size() + " '" + prefix + "' lines are";
        String cause = calls.isEmpty()
                ? "no RUN line runs FileCheck on this file"
                : "no RUN line uses the prefix '" + prefix + "'";
        findings.add(lines.get(0)
                .finding(
                        source,
                        cause + ", so " + count + " never checked"
                                + (calls.isEmpty() ? "" : "; in use: " + String.join(", ", active))));
    }
}
