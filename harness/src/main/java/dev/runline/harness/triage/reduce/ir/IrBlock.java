package dev.runline.harness.triage.reduce.ir;

import java.util.ArrayList;
import java.util.List;

/** A basic block. {@code label} has its sigil. */
public record IrBlock(String label, List<IrInstruction> instructions) {
    public IrInstruction terminator() {
        return instructions.get(instructions.size() - 1);
    }

    public List<String> successors() {
        return terminator().successors();
    }

    public IrBlock with(List<IrInstruction> others) {
        return new IrBlock(label, others);
    }

    /** With these in its terminator's place. */
    public IrBlock endingIn(List<IrInstruction> last) {
        var all = new ArrayList<>(instructions.subList(0, instructions.size() - 1));
        all.addAll(last);
        return with(all);
    }
}
