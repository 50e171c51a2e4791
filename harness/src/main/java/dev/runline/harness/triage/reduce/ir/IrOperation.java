package dev.runline.harness.triage.reduce.ir;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An instruction or a constant expression, parsed.
 *
 * @param flags such as {@code nsw}, and a comparison's predicate
 * @param type of its result
 * @param subject what it allocates or indexes; else the same as {@code type}
 * @param operands of a call, the callee is the first; the indices of {@code extractvalue} are operands too
 * @param labels with their sigils
 * @param alignment as it promises, or 1
 * @param copied the types of a call's {@code byval} arguments, by their place among the operands
 */
public record IrOperation(
        String opcode,
        Set<String> flags,
        IrType type,
        IrType subject,
        List<IrOperand> operands,
        List<String> labels,
        int alignment,
        Map<Integer, IrType> copied) {

    public boolean isCall() {
        return opcode.equals("call") || opcode.equals("invoke");
    }

    /** The function that it calls by name, or nothing. */
    public String callee() {
        return isCall()
                        && operands.get(0) instanceof IrOperand.Named named
                        && named.name().startsWith("@")
                ? named.name()
                : "";
    }
}
