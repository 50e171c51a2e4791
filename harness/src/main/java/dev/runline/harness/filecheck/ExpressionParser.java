package dev.runline.harness.filecheck;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.filecheck.options.Integers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a numeric expression, and works out the format that its variables imply. */
final class ExpressionParser {
    private static final int MAX_DEPTH = 250;
    private static final List<String> FUNCTIONS = List.of("add", "sub", "mul", "div", "max", "min");
    private static final String MISSING_OPERAND = "missing operand in expression";

    private final Cursor in;
    private final Variables variables;
    private final int line;
    private final List<Expression.Step> steps = new ArrayList<>();
    private final List<Problem> conflicts = new ArrayList<>();
    private @Nullable NumberFormat implied;
    private int depth;

    /** What a conflict of formats needs to know of a part of the expression. */
    private record Term(int start, int end, @Nullable NumberFormat format, boolean conflicted) {}

    ExpressionParser(Cursor in, Variables variables, int line) {
        this.in = in;
        this.variables = variables;
        this.line = line;
    }

    /** Reads the whole text. With no {@code ==} before it, a bad start may be a mistyped constraint. */
    Expression parse(boolean constrained) throws CheckFileException {
        int start = in.at;
        Term term = operand(!constrained);
        while (!in.isEmpty()) {
            term = operation(start, term, false);
        }
        implied = term.format();
        return new Expression(in.source, steps);
    }

    /** Reads the old form, without {@code #}: {@code @LINE} and at most one decimal offset. */
    Expression parseLineOffset() throws CheckFileException {
        int start = in.at;
        if (in.find(',') < in.find('(')) {
            throw in.error(NumericBlock.BAD_FORMAT);
        }
        String name = in.name();
        if (seesCall()) {
            throw in.error(start, "unexpected function call");
        }
        implied = operation(start, use(name, start), true).format();
        if (!in.isEmpty()) {
            throw in.error("unexpected characters at end of expression '" + in.rest() + "'");
        }
        return new Expression(in.source, steps);
    }

    /** The format of the variables in what was read, or null if it has none. */
    @Nullable
    NumberFormat impliedFormat() throws CheckFileException {
        if (!conflicts.isEmpty()) {
            throw new CheckFileException(conflicts, CheckFileException.Style.SPACED);
        }
        return implied;
    }

    private Term operand(boolean maybeConstraint) throws CheckFileException {
        if (++depth > MAX_DEPTH) {
            throw in.error("expression nested more than " + MAX_DEPTH + " deep");
        }
        int start = in.at;
        Term term;
        if (in.eat("(")) {
            term = parenthesized();
        } else if (in.seesName()) {
            String name = in.name();
            term = seesCall() ? call(name, start) : use(name, start);
        } else {
            term = constant(false, maybeConstraint);
        }
        depth--;
        return term;
    }

    private boolean seesCall() {
        Cursor ahead = in.slice(in.at, in.end);
        ahead.skipBlanks();
        return ahead.sees("(");
    }

    private Term constant(boolean decimal, boolean maybeConstraint) throws CheckFileException {
        int start = in.at;
        boolean negative = in.eat("-");
        int radix = decimal ? 10 : Integers.radix(in.text, in.at, in.end);
        int digits = Integers.digitsStart(in.text, in.at, radix);
        in.at = Integers.digitsEnd(in.text, digits, in.end, radix);
        if (in.at == digits && (radix == 10 || in.isEmpty())) {
            throw in.error(
                    start,
                    maybeConstraint ? "invalid matching constraint or operand format" : "invalid operand format");
        }
        // For LLVM a bare 0x is zero, except at the very end.
        BigInteger value = in.at == digits ? BigInteger.ZERO : new BigInteger(in.text.substring(digits, in.at), radix);
        steps.add(new Expression.Constant(negative ? value.negate() : value));
        return new Term(start, in.at, null, false);
    }

    private Term use(String name, int start) throws CheckFileException {
        if (name.startsWith("@") && !name.equals(Variables.LINE)) {
            throw in.error(start, "invalid pseudo numeric variable '" + name + "'");
        }
        NumericVariable variable = variables.numbers.get(name);
        if (variable == null) {
            variable = new NumericVariable(name, NumberFormat.UNSIGNED, 0);
            variables.numbers.put(name, variable);
        }
        if (line > 0 && variable.line == line) {
            throw in.error(start, "numeric variable '" + name + "' defined earlier in the same CHECK directive");
        }
        steps.add(new Expression.Use(variable, start));
        return new Term(start, in.at, variable.format, false);
    }

    private Term parenthesized() throws CheckFileException {
        in.skipBlanks();
        if (in.isEmpty()) {
            throw in.error(MISSING_OPERAND);
        }
        Term term = operand(false);
        for (in.skipBlanks(); !in.isEmpty() && !in.sees(")"); in.skipBlanks()) {
            term = operation(in.at, term, false);
        }
        if (!in.eat(")")) {
            throw in.error("missing ')' at end of nested expression");
        }
        return term;
    }

    private Term operation(int start, Term left, boolean lineOffset) throws CheckFileException {
        in.skipBlanks();
        if (in.isEmpty()) {
            return left;
        }
        boolean plus = in.eat("+");
        if (!plus && !in.eat("-")) {
            throw in.error("unsupported operation '" + in.text.charAt(in.at) + "'");
        }
        in.skipBlanks();
        if (in.isEmpty()) {
            throw in.error(MISSING_OPERAND);
        }
        if (lineOffset && in.sees("(")) {
            throw in.error("parenthesized expression not permitted here");
        }
        Term right = lineOffset ? constant(true, false) : operand(false);
        return combine(plus ? "add" : "sub", left, right, start, in.at);
    }

    private Term call(String name, int start) throws CheckFileException {
        if (!FUNCTIONS.contains(name)) {
            throw in.error(start, "call to undefined function '" + name + "'");
        }
        in.at = in.find('(') + 1;
        in.skipBlanks();
        List<Term> arguments = new ArrayList<>();
        while (!in.isEmpty() && !in.sees(")")) {
            if (in.sees(",")) {
                throw in.error("missing argument");
            }
            int argumentStart = in.at;
            Term term = operand(false);
            for (in.skipBlanks(); !in.isEmpty() && !in.sees(",") && !in.sees(")"); in.skipBlanks()) {
                term = operation(argumentStart, term, false);
            }
            arguments.add(term);
            if (!in.eat(",")) {
                break;
            }
            in.skipBlanks();
            if (in.sees(")")) {
                throw in.error("missing argument");
            }
        }
        if (!in.eat(")")) {
            throw in.error("missing ')' at end of call expression");
        }
        if (arguments.size() != 2) {
            throw in.error(start, "function '" + name + "' takes 2 arguments but " + arguments.size() + " given");
        }
        // LLVM quotes a call by the text that follows it.
        return combine(name, arguments.get(0), arguments.get(1), in.at, in.end);
    }

    private Term combine(String function, Term left, Term right, int start, int end) {
        steps.add(new Expression.Call(function));
        NumberFormat first = left.format();
        NumberFormat second = right.format();
        boolean conflicted = left.conflicted() || right.conflicted();
        if (!conflicted && first != null && second != null && !first.sameAs(second)) {
            conflicted = true;
            conflicts.add(new Problem(
                    in.source,
                    start,
                    "implicit format conflict between " + quote(left) + " and " + quote(right)
                            + ", need an explicit format specifier"));
        }
        return new Term(start, end, first != null ? first : second, conflicted);
    }

    private String quote(Term term) {
        return "'" + in.text.substring(term.start(), term.end()) + "' (%"
                + requireNonNull(term.format()).conversion() + ")";
    }
}
