package dev.runline.harness.fragment.lint;

import dev.runline.harness.shell.syntax.Dialect;
import java.util.List;
import java.util.Set;

/**
 * A command as far as it can be told without running a shell. Unlike the built-in shell's parser, this reading takes
 * any syntax and guesses.
 *
 * @param nested whether it stands inside {@code $(...)} or the argument of {@code sh -c}
 */
public record LooseCommand(List<Token> words, List<Token> redirected, boolean afterPipe, boolean nested) {
    private static final Set<String> WRAPPERS = Set.of(
            "not", "notcast", "env", "!", "{", "if", "then", "else", "elif", "do", "while", "until", "time", "exec",
            "command");

    /** A word without its quotes, and where it stood. A command substitution in it is a bare {@code $}. */
    public record Token(String text, int start, int end, boolean quoted) {}

    /** The commands of a line, nested ones among them. */
    public static List<LooseCommand> in(String line, Dialect dialect) {
        return new LooseParser(line, dialect, 0).commands();
    }

    /** The index of the word that names the program, past {@code not}, {@code env} and their kin; or the size. */
    public int programIndex() {
        int at = 0;
        while (at < words.size() && isPreliminary(words.get(at).text())) {
            at += words.get(at).text().equals("-u") ? 2 : 1;
        }
        return Math.min(at, words.size());
    }

    /** Without its folder; empty if there is none. */
    public String program() {
        int at = programIndex();
        return at < words.size() ? baseName(words.get(at).text()) : "";
    }

    /** Whether the program is expected to fail. */
    public boolean isNegated() {
        return words.subList(0, programIndex()).stream()
                                .filter(word -> baseName(word.text()).matches("not|!"))
                                .count()
                        % 2
                == 1;
    }

    static String baseName(String word) {
        return word.substring(word.lastIndexOf('/') + 1);
    }

    private static boolean isPreliminary(String word) {
        return WRAPPERS.contains(baseName(word)) || word.startsWith("-") || word.matches("(?s)[A-Za-z_]\\w*=.*");
    }
}
