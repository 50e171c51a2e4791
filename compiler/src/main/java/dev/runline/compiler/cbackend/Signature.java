package dev.runline.compiler.cbackend;

import java.util.List;
import java.util.StringJoiner;

/**
 * A function's type in C, chosen so that the C compiler passes everything where LLVM would.
 *
 * @param returnsFirstParameter whether that is an {@code sret}, which the ABI also has the function return
 */
record Signature(Slot result, List<Slot> parameters, boolean variadic, boolean returnsFirstParameter) {
    /**
     * A parameter or the result.
     *
     * @param signed whether it is extended with its sign to fill a register
     * @param copiedBytes the size of what a {@code byval} points to, and otherwise -1
     */
    record Slot(String typeName, boolean signed, long copiedBytes) {
        boolean isByValue() {
            return copiedBytes >= 0;
        }
    }

    /** The names of the parameters may be left out. C has no function with only variadic ones. */
    String declarator(String name, List<String> parameterNames) {
        StringJoiner list = new StringJoiner(", ").setEmptyValue("void");
        for (int i = 0; i < parameters.size(); i++) {
            list.add(parameters.get(i).typeName() + (parameterNames.isEmpty() ? "" : " " + parameterNames.get(i)));
        }
        if (variadic && !parameters.isEmpty()) {
            list.add("...");
        }
        return result.typeName() + " " + name + "(" + list + ")";
    }
}
