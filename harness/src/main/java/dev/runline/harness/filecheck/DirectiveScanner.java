package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.filecheck.options.Integers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the directives of a check file in order, comments and malformed ones among them. */
public final class DirectiveScanner {
    private static final List<DirectiveKind> SUFFIXES = List.of(
            DirectiveKind.NEXT,
            DirectiveKind.SAME,
            DirectiveKind.NOT,
            DirectiveKind.DAG,
            DirectiveKind.LABEL,
            DirectiveKind.EMPTY);
    private static final List<String> BAD_NOTS = List.of(
            "DAG-NOT:", "NOT-DAG:", "NEXT-NOT:", "NOT-NEXT:", "SAME-NOT:", "NOT-SAME:", "EMPTY-NOT:", "NOT-EMPTY:");

    private final String text;
    private final List<String> commentPrefixes;
    private final List<String> prefixes;
    /** Where each prefix next starts a word; the text's length if nowhere. */
    private final int[] upcoming;

    private int position;
    private int line = 1;
    private int nextNewline;
    private int at;

    public DirectiveScanner(String text, List<String> checkPrefixes, List<String> commentPrefixes) {
        this.text = text;
        this.commentPrefixes = commentPrefixes;
        prefixes = new ArrayList<>(checkPrefixes);
        prefixes.addAll(commentPrefixes);
        upcoming = new int[prefixes.size()];
        Arrays.fill(upcoming, -1);
        nextNewline = text.indexOf('\n');
    }

    /** Once all are read: the offset after the last directive, or after any later word with a prefix in it. */
    int endOfDirectives() {
        int end = position;
        for (String prefix : prefixes) {
            int last = text.lastIndexOf(prefix);
            end = last < end ? end : endOfWord(last);
        }
        return end;
    }

    private int endOfWord(int start) {
        int end = start + 1;
        while (end < text.length() && FileCheckOptions.isPrefixCharacter(text.charAt(end))) {
            end++;
        }
        return end;
    }

    /** The next directive, or null when there are no more. */
    public @Nullable CheckDirective next() {
        while (true) {
            String prefix = "";
            int start = text.length();
            for (int i = 0; i < upcoming.length; i++) {
                String candidate = prefixes.get(i);
                if (upcoming[i] < position) {
                    upcoming[i] = findWord(candidate);
                }
                if (upcoming[i] < start || (upcoming[i] == start && candidate.length() > prefix.length())) {
                    start = upcoming[i];
                    prefix = candidate;
                }
            }
            if (start == text.length()) {
                return null;
            }
            CheckDirective directive = read(prefix, start);
            if (directive != null) {
                position = directive.end();
                return directive;
            }
            position = endOfWord(start);
        }
    }

    private int findWord(String prefix) {
        int found = prefix.isEmpty() ? -1 : text.indexOf(prefix, position);
        while (found > 0 && FileCheckOptions.isPrefixCharacter(text.charAt(found - 1))) {
            found = text.indexOf(prefix, found + 1);
        }
        return found < 0 ? text.length() : found;
    }

    private @Nullable CheckDirective read(String prefix, int start) {
        at = start + prefix.length();
        if (commentPrefixes.contains(prefix)) {
            return eat(":") ? directive(prefix, start, DirectiveKind.COMMENT, 1, false) : null;
        }
        boolean misspelled = eat("_");
        DirectiveKind kind = DirectiveKind.PLAIN;
        int count = 1;
        if (misspelled || eat("-")) {
            if (eat("COUNT-")) {
                count = count();
                kind = count > 0 ? kind : DirectiveKind.BAD_COUNT;
            } else {
                kind = suffix();
            }
        }
        if (kind == null) {
            return null;
        }
        boolean bad = kind == DirectiveKind.BAD_COUNT || kind == DirectiveKind.BAD_NOT;
        boolean literal = !bad && !eat(":");
        if (literal && !modifiers()) {
            return null;
        }
        return directive(prefix, start, misspelled ? DirectiveKind.MISSPELLED : kind, count, literal);
    }

    private @Nullable DirectiveKind suffix() {
        for (String combination : BAD_NOTS) {
            if (text.startsWith(combination, at)) {
                return DirectiveKind.BAD_NOT;
            }
        }
        for (DirectiveKind kind : SUFFIXES) {
            if (eat(kind.name())) {
                return kind;
            }
        }
        return null;
    }

    /** The count, or 0 if it is not valid. */
    private int count() {
        int start = at;
        boolean negative = eat("-");
        int end = Integers.digitsEnd(text, at, text.length(), 10);
        try {
            long count = Long.parseLong(text.substring(start, end));
            at = end;
            boolean ends = text.startsWith(":", at) || text.startsWith("{", at);
            return !negative && ends && count <= Integer.MAX_VALUE ? (int) count : 0;
        } catch (NumberFormatException e) {
            at = start;
            return 0;
        }
    }

    private boolean modifiers() {
        if (!eat("{")) {
            return false;
        }
        do {
            skipSpace();
            if (!eat("LITERAL")) {
                return false;
            }
            skipSpace();
        } while (eat(","));
        return eat("}:");
    }

    private void skipSpace() {
        while (at < text.length() && " \t\n\013\f\r".indexOf(text.charAt(at)) >= 0) {
            at++;
        }
    }

    private boolean eat(String word) {
        boolean there = text.startsWith(word, at);
        at += there ? word.length() : 0;
        return there;
    }

    private CheckDirective directive(String prefix, int start, DirectiveKind kind, int count, boolean literal) {
        for (; nextNewline >= 0 && nextNewline < start; line++) {
            nextNewline = text.indexOf('\n', nextNewline + 1);
        }
        int end = at;
        while (end < text.length() && !SourceBuffer.isLineBreak(text.charAt(end))) {
            end++;
        }
        return new CheckDirective(prefix, kind, count, literal, line, start, at, end);
    }
}
