package dev.runline.harness.fragment.bless;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A FileCheck pattern in the making, in which text stays text to FileCheck, to the runner and to a C compiler. */
final class PatternBuilder {
    private final Escapes escapes;
    private final StringBuilder pattern = new StringBuilder();
    private int groups;

    /**
     * What must not be written as it is.
     *
     * @param directives finds the words that FileCheck or the runner would take for directives
     * @param folders those that differ from one machine to the next
     * @param rawBytes whether the file is not UTF-8 anyway, and so can hold any byte above ASCII
     */
    record Escapes(Pattern directives, List<String> folders, boolean rawBytes) {
        static Escapes of(Collection<String> prefixes, List<Path> folders, boolean rawBytes) {
            String names = prefixes.stream().map(Pattern::quote).collect(Collectors.joining("|"));
            return new Escapes(
                    Pattern.compile("(RUN|XFAIL|REQUIRES|UNSUPPORTED|ALLOW_RETRIES|DEFINE)(?=:)|END(?=\\.)|(?<![\\w-])("
                            + names + ")(?=[-_:{])"),
                    folders.stream()
                            .filter(folder -> folder.getNameCount() > 0)
                            .map(folder -> folder + "/")
                            .sorted(Comparator.comparing(name -> -name.length()))
                            .toList(),
                    rawBytes);
        }
    }

    PatternBuilder(Escapes escapes) {
        this.escapes = escapes;
    }

    PatternBuilder text(String text) {
        var breaks = new BitSet();
        escapes.directives().matcher(text).results().forEach(word -> breaks.set(word.end() - 1));
        Map<Integer, Integer> versions = Versions.in(text);
        int at = 0;
        while (at < text.length()) {
            Integer versionEnd = versions.remove(at);
            if (versionEnd != null) {
                regex(".*");
                at = versionEnd;
                continue;
            }
            int folder = folderLength(text, at);
            int c = text.codePointAt(at);
            if (folder > 0) {
                regex(".*");
            } else if (breaks.get(at)) {
                regex(Character.toString(c));
            } else {
                character(c, at + 1 == text.length());
            }
            at += folder > 0 ? folder - 1 : Character.charCount(c);
        }
        return this;
    }

    private int folderLength(String text, int at) {
        for (String folder : escapes.folders()) {
            if (text.startsWith(folder, at)) {
                return folder.length();
            }
        }
        return 0;
    }

    private void character(int c, boolean last) {
        boolean invalid = c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE;
        if ((c < ' ' && c != '\t') || c == 0x7F || (invalid && !escapes.rawBytes())) {
            regex("[^ -~]");
        } else if ((c == '\\' && last) || (c == '/' && (endsWith("*") || endsWith("??")))) {
            // In C these would continue or close the comment that holds the check.
            regex("[" + (char) c + "]");
        } else {
            if (c == '{' || c == '[') {
                guard((char) c);
            }
            pattern.appendCodePoint(c);
        }
    }

    PatternBuilder regex(String regex) {
        guard('{');
        pattern.append("{{").append(regex).append("}}");
        groups++;
        return this;
    }

    /** Returns whether the same line can refer back to it, which only the first nine groups allow. */
    boolean capture(String name, String regex) {
        use(name + ":" + regex);
        return ++groups <= 9;
    }

    void use(String name) {
        guard('[');
        pattern.append("[[").append(name).append("]]");
    }

    /** Keeps a bracket at the end from pairing with the one that comes next. */
    private void guard(char bracket) {
        if (endsWith(String.valueOf(bracket))) {
            int start = pattern.length() - 1;
            while (start > 0 && pattern.charAt(start - 1) == '{') {
                start--;
            }
            String brackets = pattern.substring(start).replace("[", "\\[").replace("{", "[{]");
            pattern.replace(start, pattern.length(), "{{" + brackets + "}}");
            groups++;
        }
    }

    private boolean endsWith(String end) {
        return pattern.indexOf(end, Math.max(0, pattern.length() - end.length())) >= 0;
    }

    String pattern() {
        return pattern.toString();
    }
}
