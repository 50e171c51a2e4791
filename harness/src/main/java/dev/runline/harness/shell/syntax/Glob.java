package dev.runline.harness.shell.syntax;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.AccessLog;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** File name patterns: {@code *}, {@code ?} and {@code [...]}, with a backslash before what stands for itself. */
public final class Glob {
    private Glob() {}

    /** The paths that match, sorted, and relative if the pattern is. */
    public static List<String> expand(String pattern, Path directory) {
        return expand(pattern, directory, AccessLog.NONE);
    }

    public static List<String> expand(String pattern, Path directory, AccessLog log) {
        List<String> found = List.of(pattern.startsWith("/") ? "/" : "");
        String[] parts = pattern.substring(pattern.startsWith("/") ? 1 : 0).split("/", -1);
        for (int i = 0; i < parts.length; i++) {
            var longer = new ArrayList<String>();
            for (String prefix : found) {
                File folder = prefix.startsWith("/") ? new File(prefix) : new File(directory.toFile(), prefix);
                for (String name : namesIn(folder, parts[i], log)) {
                    longer.add(prefix + name + (i + 1 < parts.length ? "/" : ""));
                }
            }
            found = longer;
        }
        return found;
    }

    private static List<String> namesIn(File folder, String part, AccessLog log) {
        var literal = new StringBuilder();
        for (int i = 0; i < part.length(); i += part.charAt(i) == '\\' ? 2 : 1) {
            if ("*?[".indexOf(part.charAt(i)) >= 0) {
                log.note(Access.Kind.LIST, Path.of("/"), folder.getPath());
                String[] names = Objects.requireNonNullElse(folder.list(), new String[0]);
                boolean hidden = part.startsWith(".") || part.startsWith("\\.");
                return Arrays.stream(names)
                        .filter(name -> (hidden || !name.startsWith(".")) && matches(part, name))
                        .sorted()
                        .toList();
            }
            literal.append(part.charAt(Math.min(part.charAt(i) == '\\' ? i + 1 : i, part.length() - 1)));
        }
        log.note(Access.Kind.LOOK, Path.of("/"), folder + "/" + literal);
        return folder.isDirectory() && new File(folder, literal.toString()).exists()
                ? List.of(literal.toString())
                : List.of();
    }

    /** Whether one name, without folders, fits the pattern. */
    public static boolean matches(String pattern, String name) {
        int p = 0;
        int n = 0;
        int afterStar = -1;
        int starEnd = 0;
        while (n < name.length()) {
            int next;
            if (pattern.startsWith("*", p)) {
                afterStar = ++p;
                starEnd = n;
            } else if (p < pattern.length() && (next = step(pattern, p, name.charAt(n))) >= 0) {
                p = next;
                n++;
            } else if (afterStar >= 0) {
                p = afterStar;
                n = ++starEnd;
            } else {
                return false;
            }
        }
        while (pattern.startsWith("*", p)) {
            p++;
        }
        return p == pattern.length();
    }

    /** Where the pattern goes on if its next item takes {@code c}, or else -1. */
    private static int step(String pattern, int at, char c) {
        char item = pattern.charAt(at);
        if (item == '\\' && at + 1 < pattern.length()) {
            return pattern.charAt(at + 1) == c ? at + 2 : -1;
        }
        return item == '[' ? bracket(pattern, at, c) : item == '?' || item == c ? at + 1 : -1;
    }

    private static int bracket(String pattern, int open, char c) {
        boolean negated = pattern.startsWith("!", open + 1) || pattern.startsWith("^", open + 1);
        int first = open + (negated ? 2 : 1);
        boolean found = false;
        int at = first;
        while (at < pattern.length()) {
            if (pattern.charAt(at) == ']' && at > first) {
                return found != negated ? at + 1 : -1;
            }
            int classEnd = pattern.startsWith("[:", at) ? pattern.indexOf(":]", at + 2) : -1;
            if (classEnd > 0) {
                found |= inClass(pattern.substring(at + 2, classEnd), c);
                at = classEnd + 2;
                continue;
            }
            at += pattern.charAt(at) == '\\' && at + 1 < pattern.length() ? 1 : 0;
            boolean range = at + 2 < pattern.length() && pattern.charAt(at + 1) == '-' && pattern.charAt(at + 2) != ']';
            found |= c >= pattern.charAt(at) && c <= pattern.charAt(range ? at + 2 : at);
            at += range ? 3 : 1;
        }
        return c == '[' ? open + 1 : -1;
    }

    private static boolean inClass(String name, char c) {
        return switch (name) {
            case "alpha" -> Character.isLetter(c);
            case "digit" -> Character.isDigit(c);
            case "alnum" -> Character.isLetterOrDigit(c);
            case "upper" -> Character.isUpperCase(c);
            case "lower" -> Character.isLowerCase(c);
            case "space", "blank" -> Character.isWhitespace(c);
            case "xdigit" -> Character.digit(c, 16) >= 0;
            case "punct" -> c > ' ' && c < 0x7F && !Character.isLetterOrDigit(c);
            default -> false;
        };
    }
}
