package dev.runline.compiler.kal.typed.syntax;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.kal.syntax.Token;
import dev.runline.compiler.kal.syntax.Token.Kind;
import dev.runline.compiler.kal.typed.syntax.Expression.Application;
import dev.runline.compiler.kal.typed.syntax.Expression.ArrayLiteral;
import dev.runline.compiler.kal.typed.syntax.Expression.CallArgument;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import dev.runline.compiler.kal.typed.syntax.Expression.Infix;
import dev.runline.compiler.kal.typed.syntax.Expression.Member;
import dev.runline.compiler.kal.typed.syntax.Expression.Prefix;
import dev.runline.compiler.kal.typed.syntax.Expression.Query;
import dev.runline.compiler.kal.typed.syntax.Expression.Scalar;
import dev.runline.compiler.kal.typed.syntax.Expression.Subscript;
import java.util.List;
import java.util.Set;

/** Parses expressions and types by precedence climbing. The precedences are Python's. */
final class OperatorParser {
    /** From loose to tight. The empty levels are those of the prefix operators. */
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("or"),
            Set.of("and"),
            Set.of(),
            Set.of("==", "!=", "<", "<=", ">", ">=", "is"),
            Set.of("|"),
            Set.of("^"),
            Set.of("&"),
            Set.of("<<", ">>"),
            Set.of("+", "-"),
            Set.of("*", "/", "//", "%"),
            Set.of(),
            Set.of("**"));

    private static final int NOT = 2;
    private static final int COMPARISON = 3;
    private static final int SIGN = 10;

    private final TokenCursor tokens;

    OperatorParser(TokenCursor tokens) {
        this.tokens = tokens;
    }

    Expression expression() throws SourceException {
        return from(0);
    }

    Expression type() throws SourceException {
        if (tokens.peek().kind() != Kind.NAME && !tokens.peek().is("(")) {
            throw tokens.peek().unexpected("a type");
        }
        return from(COMPARISON + 1);
    }

    /** Whether the token is an operator and '=', such as "+=". */
    static boolean isCompoundAssignment(Token token) {
        return token.kind() == Kind.OPERATOR && token.text().endsWith("=") && !token.is("=") && level(token) < 0;
    }

    private Expression from(int lowest) throws SourceException {
        return tokens.nested(() -> {
            Expression left = prefix(lowest);
            for (int level = level(tokens.peek()); level >= lowest; level = level(tokens.peek())) {
                tokens.deepen();
                Token operator = tokens.take();
                boolean negated = operator.is("is") && tokens.skip("not");
                Expression right = operator.is("is") ? type() : from(operator.is("**") ? SIGN : level + 1);
                left = new Infix(operator.place(), operator.text(), left, right);
                left = negated ? new Prefix(operator.place(), "not", left) : left;
                if (level == COMPARISON && level(tokens.peek()) == COMPARISON) {
                    throw new SourceException(tokens.peek().place(), "comparisons do not chain; join them with 'and'");
                }
            }
            return left;
        });
    }

    private static int level(Token token) {
        int level = LEVELS.size() - 1;
        while (level >= 0 && !LEVELS.get(level).contains(token.text())) {
            level--;
        }
        return level;
    }

    private Expression prefix(int lowest) throws SourceException {
        Token first = tokens.peek();
        if (first.is("-") && tokens.peek(1).is("9223372036854775808")) {
            // The one int whose digits alone are not an int.
            tokens.take();
            tokens.take();
            return new Scalar(first.place(), Long.MIN_VALUE);
        }
        if (first.is("-") || first.is("+") || first.is("~") || (first.is("not") && lowest <= NOT)) {
            return new Prefix(tokens.take().place(), first.text(), from(first.is("not") ? NOT : SIGN));
        }
        return postfix(primary());
    }

    private Expression postfix(Expression target) throws SourceException {
        Place place = tokens.peek().place();
        Expression whole;
        if (tokens.skip(".")) {
            Token name = tokens.peek().is("abstract") ? tokens.take() : tokens.name("a field or a method");
            whole = new Member(name.place(), target, name.text());
        } else if (tokens.skip("(")) {
            whole = new Application(target.place(), target, tokens.list(")", this::argument));
        } else if (tokens.skip("[")) {
            if (tokens.peek().is("]")) {
                throw tokens.peek().unexpected("an index or a type");
            }
            whole = new Subscript(target.place(), target, tokens.list("]", this::expression));
        } else if (tokens.skip("?")) {
            whole = new Infix(place, "|", target, new Identifier(place, "nil"));
        } else {
            return target;
        }
        tokens.deepen();
        return postfix(whole);
    }

    private CallArgument argument() throws SourceException {
        String keyword = null;
        if (tokens.peek(1).is("=")) {
            keyword = tokens.name("the name of a parameter").text();
            tokens.take();
        }
        return new CallArgument(keyword, expression());
    }

    private Expression primary() throws SourceException {
        Token token = tokens.take();
        Place place = token.place();
        if (token.kind() == Kind.NAME) {
            return new Identifier(place, token.text());
        } else if (token.kind() == Kind.NUMBER) {
            return new Scalar(place, number(token));
        } else if (token.kind() == Kind.STRING) {
            return new Scalar(place, string(token));
        } else if (token.is("true") || token.is("false")) {
            return new Scalar(place, token.is("true"));
        } else if (token.is("[")) {
            return new ArrayLiteral(place, tokens.list("]", this::expression));
        } else if (token.is("(")) {
            Expression inner = expression();
            tokens.expect(")");
            return inner;
        } else if (token.is("{") && tokens.skip("{")) {
            Expression question = expression();
            if (!tokens.peek(1).is("}") || !tokens.skip("}")) {
                throw tokens.peek().unexpected("'}}'");
            }
            tokens.take();
            return new Query(place, question);
        }
        throw token.unexpected("an expression");
    }

    private static Object number(Token token) throws SourceException {
        String digits = token.text().replace("_", "");
        try {
            if (digits.matches("0x\\p{XDigit}+")) {
                return Long.parseUnsignedLong(digits.substring(2), 16);
            } else if (digits.matches("\\d+")) {
                return Long.parseLong(digits);
            } else if (digits.matches("[\\d.]+([eE][-+]?\\d+)?")) {
                return Double.parseDouble(digits);
            }
        } catch (NumberFormatException e) {
            throw new SourceException(token.place(), "this number does not fit the 64 bits of an int");
        }
        throw new SourceException(token.place(), "'" + token.text() + "' is not a number");
    }

    private static String string(Token token) throws SourceException {
        String written = token.text();
        StringBuilder text = new StringBuilder();
        for (int i = 1; i < written.length() - 1; i++) {
            char c = written.charAt(i);
            if (c == '\\') {
                int escape = "nrt0\\\"'".indexOf(written.charAt(++i));
                if (escape < 0) {
                    throw new SourceException(
                            token.place(),
                            "unknown escape '\\" + written.charAt(i) + "'; there are \\n \\r \\t \\0 \\\\ and \\\"");
                }
                c = "\n\r\t\0\\\"'".charAt(escape);
            }
            text.append(c);
        }
        return text.toString();
    }
}
