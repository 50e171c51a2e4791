package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.NotUnderstoodException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** CMake's regular expressions, which have no counted repeats and no escapes with a meaning of their own. */
final class CMakeRegex {
    private static final int GROUPS = 10;

    private CMakeRegex() {}

    static Pattern compile(String regex) {
        var java = new StringBuilder();
        int classStart = -1;
        for (int at = 0; at < regex.length(); at++) {
            char c = regex.charAt(at);
            if (classStart >= 0) {
                boolean closes = c == ']' && at > classStart;
                java.append(!closes && "\\[]&".indexOf(c) >= 0 ? "\\" : "").append(c);
                classStart = closes ? -1 : classStart;
            } else if (c == '\\' && at + 1 < regex.length()) {
                java.append(Pattern.quote(String.valueOf(regex.charAt(++at))));
            } else {
                classStart = c != '[' ? -1 : regex.startsWith("^", at + 1) ? at + 2 : at + 1;
                java.append(c == '{' || c == '}' ? "\\" : "").append(c == '$' ? "\\z" : String.valueOf(c));
            }
        }
        try {
            return Pattern.compile(java.toString(), Pattern.DOTALL);
        } catch (PatternSyntaxException e) {
            throw new NotUnderstoodException("'" + regex + "' is not a regular expression");
        }
    }

    /** Also sets {@code CMAKE_MATCH_0} and the following. */
    static boolean search(String regex, String text, Scope scope) {
        Matcher matcher = compile(regex).matcher(text);
        boolean found = matcher.find();
        for (int group = 0; group < GROUPS; group++) {
            scope.set(
                    "CMAKE_MATCH_" + group,
                    found && group <= matcher.groupCount() ? Objects.toString(matcher.group(group), "") : "");
        }
        return found;
    }
}
