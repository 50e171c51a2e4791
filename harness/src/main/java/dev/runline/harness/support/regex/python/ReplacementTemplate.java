package dev.runline.harness.support.regex.python;

import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;

/** The second argument of {@code re.sub}. */
final class ReplacementTemplate {
    static final String CONTROL_LETTERS = "abfnrtv\\";
    static final String CONTROLS = "\007\b\f\n\r\t\013\\";

    private ReplacementTemplate() {}

    static void expand(String template, MatchResult match, Map<String, Integer> groupNumbers, StringBuilder out) {
        int at = 0;
        for (int slash; (slash = template.indexOf('\\', at)) >= 0; ) {
            out.append(template, at, slash);
            if (slash + 1 == template.length()) {
                throw new IllegalArgumentException("bad escape at the end of the replacement");
            }
            char c = template.charAt(slash + 1);
            at = slash + 2;
            if (c == 'g') {
                int end = template.indexOf('>', at);
                if (!template.startsWith("<", at) || end < 0) {
                    throw new IllegalArgumentException("\\g needs <name> in the replacement");
                }
                String name = template.substring(at + 1, end);
                Integer number = groupNumbers.get(name);
                out.append(group(match, number != null ? number : Integer.parseInt(name)));
                at = end + 1;
            } else if (c == '0' || RegexTranslation.startsOctal(template, slash + 1)) {
                at = digitsEnd(template, slash + 1, 8, 3);
                out.append((char) Integer.parseInt(template, slash + 1, at, 8));
            } else if (RegexTranslation.isDigit(c, 10)) {
                at = digitsEnd(template, slash + 1, 10, 2);
                out.append(group(match, Integer.parseInt(template, slash + 1, at, 10)));
            } else if (CONTROL_LETTERS.indexOf(c) >= 0) {
                out.append(CONTROLS.charAt(CONTROL_LETTERS.indexOf(c)));
            } else if (c < 0x80 && Character.isLetter(c)) {
                throw new IllegalArgumentException("bad escape \\" + c + " in the replacement");
            } else {
                out.append('\\').append(c);
            }
        }
        out.append(template, at, template.length());
    }

    private static int digitsEnd(String text, int start, int radix, int most) {
        int end = start;
        while (end < text.length() && end - start < most && RegexTranslation.isDigit(text.charAt(end), radix)) {
            end++;
        }
        return end;
    }

    private static String group(MatchResult match, int number) {
        if (number < 0 || number > match.groupCount()) {
            throw new IllegalArgumentException("invalid group reference " + number + " in the replacement");
        }
        return Objects.requireNonNullElse(match.group(number), "");
    }
}
