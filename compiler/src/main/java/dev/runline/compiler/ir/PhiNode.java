package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code phi}. Its operands are the incoming values. */
public final class PhiNode extends Instruction {
    PhiNode(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** The block that each operand comes from. */
    public List<BasicBlock> incomingBlocks() {
        return IntStream.range(0, LLVM.LLVMCountIncoming(ref()))
                .mapToObj(index -> BasicBlock.of(natives, LLVM.LLVMGetIncomingBlock(ref(), index)))
                .toList();
    }

    public void addIncoming(Value value, BasicBlock from) {
        List<LLVMValueRef> incoming = List.of(value.in(natives, function()), from.in(natives, function()));
        value.requireType(type());
        try (Memory values = Natives.array(incoming.subList(0, 1));
                Memory blocks = Natives.array(incoming.subList(1, 2))) {
            LLVM.LLVMAddIncoming(ref(), new PointerPointer<>(values), new PointerPointer<>(blocks), 1);
        }
    }
}
