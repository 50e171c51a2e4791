package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The text of one C function as it grows: its variables, which all stand at the top, and its statements. */
final class Body {
    private static final int LINE_WIDTH = 110;

    private final ValueTypes types;
    private final Identifiers names;
    private final String qualifier;
    private final Map<String, List<String>> variables = new LinkedHashMap<>();
    private final StringBuilder declarations = new StringBuilder();
    private final StringBuilder statements = new StringBuilder();
    private int depth = 1;

    /** After a {@code longjmp}, only volatile variables have their last values. */
    Body(ValueTypes types, Identifiers globals, boolean callsSetjmp) {
        this.types = types;
        this.names = new Identifiers(globals);
        this.qualifier = callsSetjmp ? "volatile " : "";
    }

    String claim(String wanted) {
        return names.claim(wanted);
    }

    /** As {@link #claim}, for a name that is known to be legal. */
    String unique(String name) {
        return names.unique(name);
    }

    /** Declares a variable under a name that has been claimed. */
    Term variable(Type type, String name) {
        variables
                .computeIfAbsent(qualifier + types.name(type), key -> new ArrayList<>())
                .add(name);
        return new Term(type, name);
    }

    /** Evaluates the term here, for use more than once or after what it reads has changed. */
    Term temporary(Term value) {
        Term variable = variable(value.type(), names.unique("tmp"));
        assign(variable, value);
        return variable;
    }

    void declare(String declaration) {
        declarations.append("  ").append(declaration).append(";\n");
    }

    void assign(Object target, Object value) {
        statement(target + " = " + value);
    }

    void statement(String statement) {
        line(statement + ";");
    }

    void line(String line) {
        statements.append("  ".repeat(depth)).append(line).append('\n');
    }

    void label(String label) {
        statements.append("  ".repeat(depth - 1)).append(label).append(":\n");
    }

    /** Writes the head, and in braces whatever the action writes. */
    void block(String head, Runnable inside) {
        line(head.isEmpty() ? "{" : head + " {");
        depth++;
        inside.run();
        depth--;
        line("}");
    }

    boolean isEmpty() {
        return statements.length() == 0;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("{\n").append(declarations);
        variables.forEach((type, all) -> {
            int start = text.length();
            String separator = "  " + type + " ";
            for (String name : all) {
                text.append(separator).append(name);
                boolean full = text.length() - start > LINE_WIDTH;
                start = full ? text.length() : start;
                separator = full ? ",\n    " : ", ";
            }
            text.append(";\n");
        });
        return text.append(variables.isEmpty() ? "" : "\n")
                .append(statements)
                .append("}\n")
                .toString();
    }
}
