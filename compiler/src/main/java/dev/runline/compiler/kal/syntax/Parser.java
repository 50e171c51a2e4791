package dev.runline.compiler.kal.syntax;

import dev.runline.compiler.kal.syntax.Token.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Parses a program one item at a time, since each operator that it defines changes the grammar for what follows. */
public final class Parser {
    private static final int DEFAULT_PRECEDENCE = 30;
    private static final int MAX_PRECEDENCE = 100;

    private final Tokens tokens;
    private final Map<String, Prototype> known;
    private @Nullable Token start;

    /**
     * Reads nothing yet.
     *
     * @param known a live view of the functions that the program has so far
     * @param prompt called before each line is read, with whether an item is unfinished
     */
    public Parser(String file, Lines lines, Map<String, Prototype> known, Consumer<Boolean> prompt) {
        this.known = known;
        this.tokens = new Tokens(new Lexer(file, lines, () -> prompt.accept(start != null)));
    }

    /** Empty at the end of the input. */
    public Optional<Item> next() throws IOException, SourceException {
        start = null;
        while (tokens.peek().is(";")) {
            tokens.take();
        }
        start = tokens.peek();
        if (start.kind() == Kind.END) {
            return Optional.empty();
        }
        if (tokens.skip("extern")) {
            return Optional.of(new Item.Extern(prototype()));
        }
        if (tokens.skip("def")) {
            Prototype prototype = prototype();
            Expr body = new ExpressionParser(
                            tokens, name -> name.equals(prototype.name()) ? prototype : known.get(name))
                    .expression();
            return Optional.of(new Item.Definition(prototype, body));
        }
        return Optional.of(new Item.Evaluation(new ExpressionParser(tokens, known::get).expression()));
    }

    /** After a syntax error, skips to a ';', a 'def' or an 'extern', or else to a line that is not indented. */
    public void skipItem() throws IOException {
        if (tokens.peek().equals(start)) {
            tokens.take();
        }
        while (!beginsAnew(tokens.peek())) {
            tokens.take();
        }
    }

    /** After a syntax error, skips the rest of its line. Unlike {@link #skipItem} this waits for no more input. */
    public void skipLine() {
        tokens.skipLine();
    }

    private static boolean beginsAnew(Token token) {
        boolean continues = token.is("then") || token.is("else") || token.is("in") || token.is(")");
        return token.kind() == Kind.END
                || token.is(";")
                || token.is("def")
                || token.is("extern")
                || (token.place().column() == 1 && !continues);
    }

    private Prototype prototype() throws IOException, SourceException {
        Token head = tokens.peek();
        if (!head.is("unary") && !head.is("binary")) {
            return new Prototype(head.place(), tokens.name("a function's name").text(), parameters(), 0);
        }
        boolean binary = tokens.take().is("binary");
        Token operator = tokens.expect(Kind.OPERATOR, "an operator's sign");
        if (binary && Prototype.functionOf(operator.text()).isEmpty()) {
            throw new SourceException(operator.place(), "the binary operator '" + operator.text() + "' is built in");
        }
        int precedence = binary ? precedence() : 0;
        Prototype prototype = new Prototype(head.place(), head.text() + operator.text(), parameters(), precedence);
        if (prototype.arity() != (binary ? 2 : 1)) {
            String wanted = binary ? "a binary operator has two operands" : "a unary operator has one operand";
            throw new SourceException(head.place(), wanted + ", not " + prototype.arity());
        }
        return prototype;
    }

    private int precedence() throws IOException, SourceException {
        if (tokens.peek().kind() != Kind.NUMBER) {
            return DEFAULT_PRECEDENCE;
        }
        Token number = tokens.take();
        double value = Double.parseDouble(number.text());
        if (value < 1 || value > MAX_PRECEDENCE) {
            throw new SourceException(number.place(), "a precedence must be from 1 to " + MAX_PRECEDENCE);
        }
        return (int) value;
    }

    private List<Expr.Name> parameters() throws IOException, SourceException {
        tokens.expect("(", "'(' before the parameters");
        List<Expr.Name> names = new ArrayList<>();
        while (!tokens.skip(")")) {
            if (tokens.peek().is(",")) {
                throw new SourceException(tokens.peek().place(), "parameters are separated by spaces, not commas");
            }
            names.add(tokens.name("a parameter or ')'"));
        }
        return names;
    }
}
