package dev.runline.harness.fragment.lint;

import dev.runline.harness.fragment.lint.LooseCommand.Token;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.support.text.QuoteScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Splits a line into {@link LooseCommand}s. */
final class LooseParser {
    private static final int MAX_DEPTH = 50;
    private static final char NO_CLOSER = '\uFFFF';
    private static final Set<String> SHELLS = Set.of("sh", "bash", "dash", "zsh", "ksh");

    private final String line;
    private final Dialect dialect;
    private final List<LooseCommand> commands = new ArrayList<>();
    private int depth;
    private int at;

    LooseParser(String line, Dialect dialect, int depth) {
        this.line = line;
        this.dialect = dialect;
        this.depth = depth;
    }

    List<LooseCommand> commands() {
        list(NO_CLOSER);
        return commands;
    }

    private void list(char closer) {
        var words = new ArrayList<Token>();
        var redirected = new ArrayList<Token>();
        boolean afterPipe = false;
        boolean redirects = false;
        int groups = 0;
        while (at < line.length() && (groups > 0 || line.charAt(at) != closer)) {
            char c = line.charAt(at);
            if (c != '\n' && Character.isWhitespace(c)) {
                at++;
            } else if (line.startsWith("\\\n", at)) {
                at += 2;
            } else if (c == '#' && dialect == Dialect.BASH) {
                at = line.indexOf('\n', at) < 0 ? line.length() : line.indexOf('\n', at);
            } else if (takeRedirection()) {
                redirects = true;
            } else if ("|&;\n()".indexOf(c) >= 0) {
                groups += c == '(' ? 1 : c == ')' && groups > 0 ? -1 : 0;
                boolean pipe = !take("||") && line.charAt(at++) == '|';
                afterPipe = !add(words, redirected, afterPipe) ? afterPipe || pipe : pipe;
            } else {
                (redirects ? redirected : words).add(word(groups > 0 ? ')' : closer));
                redirects = false;
            }
        }
        add(words, redirected, afterPipe);
    }

    private boolean takeRedirection() {
        int sign = at;
        while (sign < line.length() && Character.isDigit(line.charAt(sign))) {
            sign++;
        }
        sign += line.startsWith("&>", sign) ? 1 : 0;
        if (sign == line.length() || "<>".indexOf(line.charAt(sign)) < 0 || line.startsWith("(", sign + 1)) {
            return false;
        }
        at = sign + 1;
        while (at < line.length() && "<>&".indexOf(line.charAt(at)) >= 0) {
            at++;
        }
        return true;
    }

    /** Empties the lists, and returns whether they held a command. */
    private boolean add(List<Token> words, List<Token> redirected, boolean afterPipe) {
        if (words.isEmpty() && redirected.isEmpty()) {
            return false;
        }
        var command = new LooseCommand(List.copyOf(words), List.copyOf(redirected), afterPipe, depth > 0);
        commands.add(command);
        boolean shell = false;
        for (int i = 1; i < words.size() && depth < MAX_DEPTH; i++) {
            String before = words.get(i - 1).text();
            shell |= SHELLS.contains(LooseCommand.baseName(before));
            if ((shell && before.matches("-[a-z]*c"))
                    || (before.equals("eval") && words.get(i).quoted())) {
                commands.addAll(new LooseParser(words.get(i).text(), Dialect.BASH, depth + 1).commands());
            }
        }
        words.clear();
        redirected.clear();
        return true;
    }

    private Token word(char closer) {
        int start = at;
        var text = new StringBuilder();
        boolean quoted = false;
        var quotes = new QuoteScanner(QuoteScanner.BASH);
        while (at < line.length()) {
            char c = line.charAt(at);
            if (quotes.expands() && c != closer && takeNested(quotes.isBare())) {
                text.append('$');
            } else if (quotes.isBare()
                    && at > start
                    && (c == closer || Character.isWhitespace(c) || "|&;<>".indexOf(c) >= 0)) {
                break;
            } else {
                at = quotes.step(line, at, text);
                quoted |= quotes.wasQuoted();
            }
        }
        return new Token(text.toString(), start, at, quoted);
    }

    private boolean takeNested(boolean bare) {
        char closer = line.charAt(at) == '`' ? '`' : ')';
        if (depth >= MAX_DEPTH
                || !(take("$(") || (dialect == Dialect.BASH && take("`")) || (bare && (take("<(") || take(">("))))) {
            return false;
        }
        depth++;
        list(closer);
        depth--;
        at = Math.min(at + 1, line.length());
        return true;
    }

    private boolean take(String token) {
        boolean there = line.startsWith(token, at);
        at += there ? token.length() : 0;
        return there;
    }
}
