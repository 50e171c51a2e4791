package dev.runline.harness.fragment.lint;

import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds patterns that cannot match what they were written for. In any other directive such a slip fails the test; in a
 * {@code -NOT} it makes the check pass for ever.
 */
final class NotPatternLint {
    private static final Pattern BLOCK = Pattern.compile("\\{\\{(.*?)}}|\\[\\[(?!\\[)([$\\w]+):(.*?)]](?!])");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");
    private static final Pattern BARE_CLASS = Pattern.compile("(?:^|[^\\[\\]^])\\[:[a-z]{5,6}:](?![^\\[]*])");
    private static final Pattern BARE_REGEX =
            Pattern.compile("(?<!operator|[.\\\\])\\.\\*(?!\\))|\\[(?:0-9|a-z|A-Z)[-\\w]*][+*]|\\\\[dws][+*]");
    private static final Pattern INNER_ANCHOR =
            Pattern.compile("[^\\s}\\]]\\s*\\{\\{\\^[^|}]*}}|\\{\\{[^|}]*(?<!\\\\)\\$}}\\s*[^\\s{\\[]");
    private static final Map<String, String> POSIX = Map.of(
            "d",
            "[0-9]",
            "D",
            "[^0-9]",
            "w",
            "[[:alnum:]_]",
            "W",
            "[^[:alnum:]_]",
            "s",
            "[[:space:]]",
            "S",
            "[^[:space:]]",
            "b",
            "[[:<:]] or [[:>:]]",
            "t",
            "[[:blank:]]",
            "n",
            "[[:space:]]");

    private NotPatternLint() {}

    /** {@code before} is what stands before the directive in its line. */
    static Optional<String> problem(String before, String pattern, boolean literal) {
        return cause(before, pattern.strip(), literal)
                .map(cause -> "this pattern cannot match what it is meant to forbid: " + cause);
    }

    private static Optional<String> cause(String before, String pattern, boolean literal) {
        if ((before.contains("/*") && pattern.endsWith("*/") && !pattern.contains("/*"))
                || (before.contains("<!--") && pattern.endsWith("-->") && !pattern.contains("<!--"))) {
            return Optional.of("the end of the comment is part of it; close the comment on the next line");
        }
        Optional<String> invisible = Lookalikes.invisibleIn(pattern);
        if (invisible.isPresent() || literal) {
            return invisible.map(character -> "it has the invisible character " + character);
        }
        for (MatchResult block : BLOCK.matcher(pattern).results().toList()) {
            String regex = block.group(1) != null ? block.group(1) : block.group(3);
            if (block.group(1) == null && regex.matches(":\\w.*")) {
                return Optional.of("'" + block.group() + "' defines the variable '" + block.group(2)
                        + "'; for the text itself, put {LITERAL} before the directive's colon");
            } else if (BARE_CLASS.matcher(regex).find()) {
                return Optional.of("a character class needs a second pair of brackets, as in {{[[:digit:]]}}");
            }
            Optional<String> letter = ESCAPE.matcher(regex)
                    .results()
                    .map(escape -> escape.group(1))
                    .filter(POSIX::containsKey)
                    .findFirst();
            if (letter.isPresent()) {
                return Optional.of("FileCheck reads '\\" + letter.get() + "' as the letter '" + letter.get()
                        + "'; write " + POSIX.get(letter.get()));
            }
        }
        Matcher bare = BARE_REGEX.matcher(BLOCK.matcher(pattern).replaceAll(" "));
        if (bare.find()) {
            return Optional.of("'" + bare.group() + "' is plain text outside {{ and }}");
        }
        return INNER_ANCHOR.matcher(pattern).find()
                ? Optional.of("it has text before the start of a line, or after the end of one")
                : Optional.empty();
    }
}
