package dev.runline.compiler.kal.typed.syntax;

import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.kal.syntax.Token;
import dev.runline.compiler.kal.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;

/** A position in the tokens of a file, and how deeply the tree is nested there. */
final class TokenCursor {
    /** Every later phase recurses over the tree. */
    private static final int MAX_DEPTH = 2000;

    private final List<Token> tokens;
    private int next;
    private int depth;

    interface Rule<T> {
        T parse() throws SourceException;
    }

    /** The last token is the end. */
    TokenCursor(List<Token> tokens) {
        this.tokens = tokens;
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return tokens.get(Math.min(next + ahead, tokens.size() - 1));
    }

    Token take() {
        Token token = peek();
        next++;
        return token;
    }

    boolean skip(String spelling) {
        boolean found = peek().is(spelling);
        next += found ? 1 : 0;
        return found;
    }

    void expect(String spelling) throws SourceException {
        if (!skip(spelling)) {
            throw peek().unexpected("'" + spelling + "'");
        }
    }

    Token name(String wanted) throws SourceException {
        if (peek().kind() != Kind.NAME) {
            throw peek().unexpected(wanted);
        }
        return take();
    }

    /** Items between commas, up to and with the closing bracket. */
    <T> List<T> list(String close, Rule<T> item) throws SourceException {
        List<T> items = new ArrayList<>();
        while (!skip(close)) {
            items.add(item.parse());
            if (!skip(",") && !peek().is(close)) {
                throw peek().unexpected("',' or '" + close + "'");
            }
        }
        return items;
    }

    /** Parses one level down, and then forgets the levels that the rule has added. */
    <T> T nested(Rule<T> rule) throws SourceException {
        int outer = depth;
        deepen();
        T tree = rule.parse();
        depth = outer;
        return tree;
    }

    void deepen() throws SourceException {
        if (++depth > MAX_DEPTH) {
            throw new SourceException(peek().place(), "this is nested more than " + MAX_DEPTH + " levels deep");
        }
    }
}
