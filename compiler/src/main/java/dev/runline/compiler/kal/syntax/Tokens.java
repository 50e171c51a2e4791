package dev.runline.compiler.kal.syntax;

import dev.runline.compiler.kal.syntax.Token.Kind;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The tokens still to be parsed. The next is read only when someone looks at it. */
final class Tokens {
    private final Lexer lexer;
    private @Nullable Token next;

    Tokens(Lexer lexer) {
        this.lexer = lexer;
    }

    Token peek() throws IOException {
        if (next == null) {
            next = lexer.next();
        }
        return next;
    }

    Token take() throws IOException {
        Token token = peek();
        next = null;
        return token;
    }

    boolean skip(String spelling) throws IOException {
        if (!peek().is(spelling)) {
            return false;
        }
        take();
        return true;
    }

    void expect(String spelling, String wanted) throws IOException, SourceException {
        if (!skip(spelling)) {
            throw peek().unexpected(wanted);
        }
    }

    Token expect(Kind kind, String wanted) throws IOException, SourceException {
        if (peek().kind() != kind) {
            throw peek().unexpected(wanted);
        }
        return take();
    }

    Expr.Name name(String wanted) throws IOException, SourceException {
        Token token = expect(Kind.NAME, wanted);
        return new Expr.Name(token.place(), token.text());
    }

    void skipLine() {
        next = null;
        lexer.skipLine();
    }
}
