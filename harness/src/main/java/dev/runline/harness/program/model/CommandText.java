package dev.runline.harness.program.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A command line that needs no shell: words, with quotes and backslashes, and at most one {@code < file}. */
public record CommandText(List<String> words, Optional<String> stdin) {
    private static final String SYNTAX = "|&;()>$`*?[\n";

    /** Empty if the text has an open quote or needs a shell. */
    public static Optional<CommandText> parse(String text) {
        var words = new ArrayList<String>();
        int stdinAt = -1;
        for (int at = 0; at < text.length(); ) {
            char c = text.charAt(at);
            if (c == ' ' || c == '\t') {
                at++;
            } else if (c == '<' && stdinAt < 0) {
                stdinAt = words.size();
                at++;
            } else {
                var word = new StringBuilder();
                at = "<#~".indexOf(c) >= 0 ? -1 : readWord(text, at, word);
                if (at < 0) {
                    return Optional.empty();
                }
                words.add(word.toString());
            }
        }
        if (stdinAt == words.size()) {
            return Optional.empty();
        }
        Optional<String> stdin = stdinAt < 0 ? Optional.empty() : Optional.of(words.remove(stdinAt));
        return Optional.of(new CommandText(List.copyOf(words), stdin));
    }

    /** Returns where the word ends, or -1. */
    private static int readWord(String text, int start, StringBuilder word) {
        char quote = 0;
        int at = start;
        for (; at < text.length(); at++) {
            char c = text.charAt(at);
            if (quote != 0 && c == quote) {
                quote = 0;
            } else if (quote == '\'') {
                word.append(c);
            } else if (c == '\\'
                    && at + 1 < text.length()
                    && (quote == 0 || "\"\\$`".indexOf(text.charAt(at + 1)) >= 0)) {
                word.append(text.charAt(++at));
            } else if (quote == 0 && (c == '"' || c == '\'')) {
                quote = c;
            } else if (quote == 0 && " \t<".indexOf(c) >= 0) {
                break;
            } else if ((quote == 0 ? SYNTAX : "$`").indexOf(c) >= 0) {
                return -1;
            } else {
                word.append(c);
            }
        }
        return quote == 0 ? at : -1;
    }
}
