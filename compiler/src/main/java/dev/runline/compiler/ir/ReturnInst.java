package dev.runline.compiler.ir;

import java.util.Optional;
import org.bytedeco.llvm.LLVM.LLVMValueRef;

/** A {@code ret}. */
public final class ReturnInst extends Instruction {
    ReturnInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Optional<Value> value() {
        return operands().stream().findFirst();
    }
}
