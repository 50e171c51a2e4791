package dev.runline.harness.fragment.lint;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first word of a line or of its comment, which is where a directive would stand.
 *
 * @param leader the comment's marker, or empty
 * @param trailing whether code comes before the comment
 * @param rest all that follows the word
 */
record LeadingWord(int line, int column, String leader, boolean trailing, String word, String rest) {
    private static final String WORD = "([A-Za-z0-9][\\w-]{0,100}+(?:\\{\\w{1,20}}(?=:)|\\{LITERAL})?)";
    private static final Pattern FIRST = Pattern.compile("\\s*+((?:[;#/*!@<(%|'-]|\\s)*+)" + WORD);
    private static final Pattern TRAILING = Pattern.compile("(;|//|/\\*|\\s#|\\s@\\s)\\s*+" + WORD);
    private static final Pattern COMMENT = Pattern.compile(".*(;|//|\\*|--).*|[#@!%]+");

    static List<LeadingWord> in(SourceLines source) {
        var leads = new ArrayList<LeadingWord>();
        for (int number = 1; number <= source.lines().size(); number++) {
            String line = source.line(number);
            Matcher first = FIRST.matcher(line);
            boolean starts = first.lookingAt();
            // Most lines are code, which has neither a colon after its first word nor a capital in it.
            if (starts && (Character.isUpperCase(line.charAt(first.start(2))) || line.indexOf(':', first.end()) >= 0)) {
                leads.add(of(number, line, first, false));
            }
            if (!starts || !hasMarker(first.group(1))) {
                Matcher trailing = TRAILING.matcher(line);
                if (hasMarker(line)
                        && trailing.find()
                        && line.chars()
                                                .limit(trailing.start())
                                                .filter(c -> c == '"')
                                                .count()
                                        % 2
                                == 0) {
                    leads.add(of(number, line, trailing, true));
                }
            }
        }
        return leads;
    }

    private static boolean hasMarker(String text) {
        return text.indexOf(';') >= 0
                || text.indexOf('#') >= 0
                || text.indexOf('/') >= 0
                || text.indexOf('*') >= 0
                || text.contains("@ ");
    }

    private static LeadingWord of(int number, String line, Matcher match, boolean trailing) {
        return new LeadingWord(
                number,
                match.start(2) + 1,
                match.group(1).strip(),
                trailing,
                match.group(2),
                line.substring(match.end()));
    }

    boolean hasColon() {
        return rest.startsWith(":") && !rest.startsWith("::");
    }

    /** Whether what follows is a slip of the finger for the colon. */
    boolean hasNearColon() {
        return rest.matches("(?s)\\s+:(?!:).*|[;\uFF1A].*");
    }

    /** What follows the colon, or the place where it belongs. */
    String body() {
        return rest.replaceFirst("^\\s*[:;\uFF1A]?", "")
                .replaceFirst("\\*/\\s*$", "")
                .strip();
    }

    boolean isCapitals() {
        return word.equals(word.toUpperCase(Locale.ROOT));
    }

    boolean isComment() {
        return COMMENT.matcher(leader).matches();
    }

    Finding finding(SourceLines source, String message) {
        return new Finding(source.file(), line, column, message);
    }
}
