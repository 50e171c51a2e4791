package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantExpr;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.DataLayout;
import dev.runline.compiler.ir.Global;
import dev.runline.compiler.ir.GlobalAlias;
import dev.runline.compiler.ir.GlobalVariable;
import dev.runline.compiler.ir.Linkage;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Declares and initializes the global variables. */
final class Variables {
    private static final int LINE_WIDTH = 100;

    /** The most that the optimizer assumes of a variable that asks for nothing, unless its type needs more. */
    private static final int PREFERRED_ALIGNMENT = 16;

    private final Translation unit;
    private final Body startup;
    private final StringBuilder forward = new StringBuilder();
    private final StringBuilder definitions = new StringBuilder();

    /** Whether the variable at hand has a part that is stored at start-up. */
    private boolean storedLate;

    /** What C cannot write in an initializer, such as the distance between two objects, is stored by {@code startup}. */
    Variables(Translation unit, Body startup) {
        this.unit = unit;
        this.startup = startup;
    }

    void define(GlobalVariable variable) {
        Constant initializer = variable.initializer().orElseThrow();
        unit.operators().sizeOf(variable.valueType());
        boolean mentionedEarlier = unit.symbols().isReferenced(variable);
        boolean common = variable.linkage() == Linkage.COMMON;
        storedLate = false;
        String content = initializer(initializer, unit.constants().of(variable), 0, "\n  ");
        if (storedLate
                && (variable.isThreadLocal()
                        || Symbols.isWeak(variable)
                        || !variable.section().isEmpty())) {
            throw new UntranslatableException(
                    "an initializer that C cannot write, of a variable that is thread-local, weak or in a section");
        }
        Type type = variable.valueType();
        List<String> attributes = new ArrayList<>(common ? List.of("common") : List.of());
        long alignment = alignment(variable);
        if (alignment != 0) {
            attributes.add("aligned(" + alignment + ")");
        }
        String qualifiers =
                (variable.isThreadLocal() ? "__thread " : "") + (variable.isConstant() && !storedLate ? "const " : "");
        String declaration = unit.symbols()
                .declaration(
                        variable,
                        qualifiers
                                + unit.storage().declarator(type, unit.symbols().name(variable)),
                        attributes);
        if (mentionedEarlier) {
            forward.append(variable.isInternal() ? "static " : "extern ")
                    .append(declaration)
                    .append(";\n");
        }
        definitions
                .append(variable.isInternal() ? "static " : "")
                .append(declaration)
                .append(common ? "" : " = " + content)
                .append(";\n");
    }

    /** Without a size, so that the C compiler concludes nothing from one. */
    void declare(Global variable) {
        declareAhead(variable, "u8 " + unit.symbols().name(variable) + "[]", List.of());
    }

    void declareAlias(GlobalAlias alias, Global target, List<String> attributes) {
        declareAhead(
                alias,
                unit.storage().declarator(target.valueType(), unit.symbols().name(alias)),
                attributes);
    }

    private void declareAhead(Global variable, String declarator, List<String> attributes) {
        String qualified = (variable.isThreadLocal() ? "__thread " : "") + declarator;
        forward.append(variable.isInternal() ? "static " : "extern ")
                .append(unit.symbols().declaration(variable, qualified, attributes))
                .append(";\n");
    }

    @Override
    public String toString() {
        return forward.toString() + definitions;
    }

    private long alignment(GlobalVariable variable) {
        int asked = variable.alignment();
        if (!variable.section().isEmpty()) {
            // Such variables often make up a table, in which the C compiler must leave no gaps by aligning them more.
            return asked == 0 ? unit.operators().layout.alignmentOf(variable.valueType()) : asked;
        }
        return unit.storage().extraAlignment(variable.valueType(), asked == 0 ? PREFERRED_ALIGNMENT : asked);
    }

    private String initializer(Constant constant, Term variable, long offset, String newline) {
        Type type = constant.type();
        boolean bytes = unit.storage().isBytes(type);
        boolean compound = type.isAggregate() || type.isVector();
        if (constant.isZero() || constant.isUndefined()) {
            return compound || bytes ? "{}" : "0";
        } else if (bytes || (compound ? constant instanceof ConstantExpr : !isLinkTimeConstant(constant))) {
            storedLate = true;
            unit.accesses()
                    .store(unit.constants().of(constant), unit.operators().offset(variable, offset), false, startup);
            return compound || bytes ? "{}" : "0";
        } else if (!compound) {
            return unit.constants().of(constant).text();
        }
        List<String> parts = new ArrayList<>();
        byte[] content = constant.asBytes().orElse(null);
        if (content != null && isText(content)) {
            return text(content, newline);
        } else if (content != null) {
            for (byte each : content) {
                parts.add(Integer.toString(each & 0xff));
            }
            return braces(parts, newline);
        }
        DataLayout layout = unit.operators().layout;
        long stride = type instanceof StructType ? 0 : layout.sizeOf(ValueTypes.partType(type, 0));
        String inner = newline + "  ";
        for (Constant element : constant.elements()) {
            long place =
                    type instanceof StructType struct ? layout.offsetOf(struct, parts.size()) : parts.size() * stride;
            parts.add(initializer(element, variable, offset + place, inner));
        }
        return braces(parts, newline);
    }

    /** C allows a number, and an address plus a number. */
    private static boolean isLinkTimeConstant(Constant written) {
        Constant constant = Constants.resolve(written);
        if (!(constant instanceof ConstantExpr expression)) {
            return true;
        }
        List<Constant> operands = expression.operands();
        Type type = expression.type();
        return switch (expression.opcode()) {
                    case GET_ELEMENT_PTR, INT_TO_PTR, ADDR_SPACE_CAST -> true;
                    case PTR_TO_INT, ADD, SUB -> type.bits() == 64;
                    default -> false;
                }
                && isLinkTimeConstant(operands.get(0))
                && operands.stream().skip(1).allMatch(ConstantInt.class::isInstance);
    }

    private static boolean isText(byte[] content) {
        int printable = 0;
        for (byte each : content) {
            printable += each >= ' ' || each == '\n' || each == '\t' ? 1 : 0;
        }
        return 2 * printable >= content.length;
    }

    /** C fills the rest of the array with zeros. */
    private static String text(byte[] content, String newline) {
        int length = content.length;
        while (content[length - 1] == 0) {
            length--;
        }
        StringJoiner lines = new StringJoiner(newline);
        for (int start = 0; start < length; start += LINE_WIDTH) {
            lines.add(Syntax.quote(Arrays.copyOfRange(content, start, Math.min(length, start + LINE_WIDTH))));
        }
        return lines.toString();
    }

    private static String braces(List<String> parts, String newline) {
        StringBuilder text = new StringBuilder("{");
        int lineStart = 0;
        String separator = "";
        for (String part : parts) {
            if (text.length() - lineStart + part.length() > LINE_WIDTH) {
                text.append(separator.strip()).append(newline);
                lineStart = text.length();
            } else {
                text.append(separator);
            }
            text.append(part);
            separator = ", ";
        }
        return text.append('}').toString();
    }
}
