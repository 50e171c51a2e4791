package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.options.Integers;
import org.jspecify.annotations.Nullable;

/** What stands in {@code [[#%format,NAME: == expression]]}, where each part may be left out. */
record NumericBlock(
        NumberFormat format,
        @Nullable NumericVariable defined,
        @Nullable Expression expression) {
    private static final int MAX_PRECISION = 1_000_000;
    static final String BAD_FORMAT = "invalid matching format specification in expression";
    private static final char UNSTATED = 0;

    /** Reads the text after the {@code #}. {@code line} is 0 for one from the command line. */
    static NumericBlock parse(Cursor block, Variables variables, int line) throws CheckFileException {
        Cursor in = block.slice(block.at, block.end);
        var stated = new NumberFormat(UNSTATED, 0, false);
        int comma = in.find(',');
        if (comma < in.find('(')) {
            stated = format(in.slice(in.at, comma));
            in.at = comma + 1;
        }
        Cursor definition = null;
        int colon = in.find(':');
        if (colon < in.end) {
            definition = in.slice(in.at, colon);
            in.at = colon + 1;
        }
        in.skipBlanks();
        boolean constrained = in.eat("==");
        in.skipBlanks();
        if (in.isEmpty() && constrained) {
            throw in.error("empty numeric expression should not have a constraint");
        }
        in.trimEnd();
        Expression expression = null;
        NumberFormat format = stated.conversion() == UNSTATED ? null : stated;
        if (!in.isEmpty()) {
            var parser = new ExpressionParser(in, variables, line);
            expression = parser.parse(constrained);
            format = format != null ? format : parser.impliedFormat();
        }
        format = format != null ? format : new NumberFormat('u', stated.precision(), false);
        return new NumericBlock(
                format, definition == null ? null : define(definition, format, variables, line), expression);
    }

    private static NumberFormat format(Cursor in) throws CheckFileException {
        in.skipBlanks();
        in.trimEnd();
        if (!in.eat("%")) {
            throw in.error(BAD_FORMAT);
        }
        int flag = in.at;
        boolean prefixed = in.eat("#");
        int precision = in.eat(".") ? precision(in) : 0;
        char conversion = UNSTATED;
        if (!in.isEmpty()) {
            conversion = in.text.charAt(in.at);
            if ("udxX".indexOf(conversion) < 0) {
                throw in.error("invalid format specifier in expression");
            }
            in.at++;
        }
        if (prefixed && conversion != 'x' && conversion != 'X') {
            throw in.error(flag, "alternate form only supported for hex values");
        }
        in.skipBlanks();
        if (!in.isEmpty()) {
            throw in.error(BAD_FORMAT);
        }
        return new NumberFormat(conversion, precision, prefixed);
    }

    private static int precision(Cursor in) throws CheckFileException {
        int end = Integers.digitsEnd(in.text, in.at, in.end, 10);
        int precision;
        try {
            precision = Integer.parseUnsignedInt(in.text.substring(in.at, end));
        } catch (NumberFormatException e) {
            throw in.error("invalid precision in format specifier");
        }
        if (precision < 0 || precision > MAX_PRECISION) {
            throw in.error("precision of more than " + MAX_PRECISION + " digits");
        }
        in.at = end;
        return precision;
    }

    private static NumericVariable define(Cursor in, NumberFormat format, Variables variables, int line)
            throws CheckFileException {
        in.skipBlanks();
        int start = in.at;
        String name = in.name();
        if (name.startsWith("@")) {
            throw in.error(start, "definition of pseudo numeric variable unsupported");
        }
        if (variables.stringNames.contains(name)) {
            throw in.error(start, "string variable with name '" + name + "' already exists");
        }
        in.skipBlanks();
        if (!in.isEmpty()) {
            throw in.error("unexpected characters after numeric variable name");
        }
        NumericVariable known = variables.numbers.get(name);
        if (known != null && !known.format.sameAs(format)) {
            throw in.error("format different from previous variable definition");
        }
        return known != null ? known : new NumericVariable(name, format, line);
    }
}
