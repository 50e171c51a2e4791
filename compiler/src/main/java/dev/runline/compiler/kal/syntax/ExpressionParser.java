package dev.runline.compiler.kal.syntax;

import dev.runline.compiler.kal.syntax.Token.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses one expression, by precedence climbing. */
final class ExpressionParser {
    /** Every later stage recurses as deeply as this one. */
    static final int MAX_NESTING = 2000;

    private static final int ASSIGNMENT_PRECEDENCE = 2;

    private final Tokens tokens;
    private final Functions functions;
    private int nesting;

    interface Functions {
        @Nullable
        Prototype named(String name);
    }

    ExpressionParser(Tokens tokens, Functions functions) {
        this.tokens = tokens;
        this.functions = functions;
    }

    Expr expression() throws IOException, SourceException {
        return operators(1);
    }

    private Expr operators(int weakest) throws IOException, SourceException {
        descend();
        Expr first = operand();
        List<Expr.Link> links = new ArrayList<>();
        for (int precedence = nextPrecedence(); precedence >= weakest; precedence = nextPrecedence()) {
            Token operator = tokens.take();
            if (!operator.is("=") || functions.named("binary=") != null) {
                links.add(new Expr.Link(operator.place(), operator.text(), operators(precedence + 1)));
            } else if (links.isEmpty() && first instanceof Expr.Name target) {
                first = new Expr.Assign(operator.place(), target, operators(precedence + 1));
            } else {
                String hint = first instanceof Expr.Assign ? "; write a = (b = c) to assign twice" : "";
                throw new SourceException(operator.place(), "the left side of '=' must be a variable" + hint);
            }
        }
        nesting--;
        return links.isEmpty() ? first : new Expr.Chain(first.place(), first, links);
    }

    /** 0 if the next token is no binary operator, and so ends the expression. */
    private int nextPrecedence() throws IOException, SourceException {
        Token token = tokens.peek();
        if (token.kind() != Kind.OPERATOR) {
            return 0;
        }
        Prototype defined = functions.named("binary" + token.text());
        if (defined != null) {
            return defined.precedence();
        }
        int precedence = token.is("=") ? ASSIGNMENT_PRECEDENCE : Prototype.builtInPrecedence(token.text());
        // A unary operator may begin the next item.
        if (precedence == 0 && functions.named("unary" + token.text()) == null) {
            throw undefined("binary", token);
        }
        return precedence;
    }

    private Expr operand() throws IOException, SourceException {
        Token token = tokens.peek();
        Place place = token.place();
        if (token.kind() == Kind.NUMBER) {
            return new Expr.Literal(place, Double.parseDouble(tokens.take().text()));
        } else if (token.kind() == Kind.NAME) {
            tokens.take();
            return tokens.skip("(")
                    ? new Expr.Call(place, token.text(), arguments())
                    : new Expr.Name(place, token.text());
        } else if (token.kind() == Kind.OPERATOR) {
            return unary(token);
        } else if (tokens.skip("(")) {
            Expr inner = expression();
            tokens.expect(")", "')'");
            return inner;
        } else if (tokens.skip("if")) {
            return conditional(place);
        } else if (tokens.skip("for")) {
            return loop(place);
        } else if (tokens.skip("var")) {
            return variables(place);
        }
        throw token.unexpected("an expression");
    }

    private Expr unary(Token operator) throws IOException, SourceException {
        String function = "unary" + operator.text();
        if (functions.named(function) == null) {
            throw undefined("unary", operator);
        }
        tokens.take();
        descend();
        Expr operand = operand();
        nesting--;
        return new Expr.Call(operator.place(), function, List.of(operand));
    }

    private List<Expr> arguments() throws IOException, SourceException {
        List<Expr> arguments = new ArrayList<>();
        if (!tokens.skip(")")) {
            do {
                arguments.add(expression());
            } while (tokens.skip(","));
            tokens.expect(")", "',' or ')' after an argument");
        }
        return arguments;
    }

    private Expr conditional(Place place) throws IOException, SourceException {
        Expr condition = expression();
        tokens.expect("then", "'then'");
        Expr then = expression();
        tokens.expect("else", "'else'");
        return new Expr.If(place, condition, then, expression());
    }

    private Expr loop(Place place) throws IOException, SourceException {
        Expr.Name counter = tokens.name("the loop's variable");
        tokens.expect("=", "'=' after the loop's variable");
        Expr start = expression();
        tokens.expect(",", "',' before the loop's condition");
        Expr condition = expression();
        Expr step = tokens.skip(",") ? expression() : new Expr.Literal(place, 1);
        tokens.expect("in", "'in' before the loop's body");
        return new Expr.For(place, new Expr.Binding(counter, start), condition, step, expression());
    }

    private Expr variables(Place place) throws IOException, SourceException {
        List<Expr.Binding> bindings = new ArrayList<>();
        do {
            Expr.Name name = tokens.name("a variable's name");
            bindings.add(new Expr.Binding(name, tokens.skip("=") ? expression() : new Expr.Literal(name.place(), 0)));
        } while (tokens.skip(","));
        tokens.expect("in", "',' or 'in' after a variable");
        return new Expr.Var(place, bindings, expression());
    }

    private void descend() throws IOException, SourceException {
        if (nesting++ > MAX_NESTING) {
            throw new SourceException(
                    tokens.peek().place(), "expressions are nested more than " + MAX_NESTING + " deep");
        }
    }

    private static SourceException undefined(String kind, Token operator) {
        String cure = operator.hint().isEmpty() ? "; define it with 'def " + kind + operator.text() + "'" : "";
        return new SourceException(
                operator.place(), "unknown " + kind + " operator '" + operator.text() + "'" + cure + operator.hint());
    }
}
