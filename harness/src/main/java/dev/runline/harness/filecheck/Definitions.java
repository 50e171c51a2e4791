package dev.runline.harness.filecheck;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Gives variables the values of {@code -D} and {@code -D#}. */
final class Definitions {
    private Definitions() {}

    static void define(List<String> definitions, Variables variables) throws CheckFileException {
        // Errors point into a listing of the definitions.
        var listing = new StringBuilder();
        int[] starts = new int[definitions.size()];
        int[] ends = new int[definitions.size()];
        for (int i = 0; i < starts.length; i++) {
            String definition = SourceBuffer.bytesOf(definitions.get(i));
            boolean numeric = definition.startsWith("#");
            listing.append("Global define #").append(i + 1).append(": ");
            if (numeric) {
                listing.append(definition).append(" (parsed as: [[");
            }
            starts[i] = listing.length();
            ends[i] = listing.append(definition).length();
            if (numeric) {
                listing.setCharAt(starts[i] + definition.indexOf('='), ':');
            }
            listing.append(numeric ? "]])\n" : "\n");
        }
        String text = listing.toString();
        SourceBuffer source = SourceBuffer.of("Global defines", text);
        List<Problem> problems = new ArrayList<>();
        for (int i = 0; i < starts.length; i++) {
            var in = new Cursor(source, text, starts[i], ends[i]);
            try {
                if (in.eat("#")) {
                    defineNumber(in, variables, problems);
                } else {
                    defineString(in, variables);
                }
            } catch (CheckFileException e) {
                problems.addAll(e.problems);
            }
        }
        if (!problems.isEmpty()) {
            throw new CheckFileException(problems, CheckFileException.Style.SPACED);
        }
    }

    private static void defineNumber(Cursor in, Variables variables, List<Problem> problems) throws CheckFileException {
        NumericBlock block = NumericBlock.parse(in, variables, 0);
        Expression expression = block.expression();
        NumericVariable variable = block.defined();
        if (expression == null || variable == null) {
            throw in.error(in.end, "missing operand in expression");
        }
        List<Problem> failures = new ArrayList<>();
        BigInteger value = expression.evaluate(failures, new Problem(null, 0, "overflow error"));
        for (Problem failure : failures) {
            problems.add(new Problem(null, 0, failure.message()));
        }
        if (value != null) {
            variables.numbers.put(variable.name, variable);
            variables.set(variable, value);
        }
    }

    private static void defineString(Cursor in, Variables variables) throws CheckFileException {
        int equals = in.find('=');
        Cursor left = in.slice(in.at, equals);
        String name = left.name();
        if (name.startsWith("@") || !left.isEmpty()) {
            throw in.error("invalid name in string variable definition '" + in.text.substring(in.at, equals) + "'");
        }
        if (variables.numbers.containsKey(name)) {
            throw in.error("numeric variable with name '" + name + "' already exists");
        }
        if (variables.stringNames.add(name)) {
            variables.set(name, in.text.substring(equals + 1, in.end));
        }
    }
}
