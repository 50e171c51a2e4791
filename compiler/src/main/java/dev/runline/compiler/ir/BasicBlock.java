package dev.runline.compiler.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.llvm.LLVM.LLVMBasicBlockRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A straight run of instructions that ends in a terminator. */
public final class BasicBlock extends Value implements Iterable<Instruction> {
    BasicBlock(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    static BasicBlock of(Natives natives, LLVMBasicBlockRef block) {
        return (BasicBlock) natives.value(LLVM.LLVMBasicBlockAsValue(block));
    }

    public Function function() {
        return (Function) natives.value(LLVM.LLVMGetBasicBlockParent(block()));
    }

    public List<Instruction> instructions() {
        return natives.chain(Instruction.class, LLVM.LLVMGetFirstInstruction(block()), LLVM::LLVMGetNextInstruction);
    }

    /** Goes through {@link #instructions}, skipping any that is erased on the way. */
    @Override
    public Iterator<Instruction> iterator() {
        return Natives.surviving(instructions());
    }

    /** Empty while the block is being built. */
    public Optional<Instruction> terminator() {
        return Optional.ofNullable(LLVM.LLVMGetBasicBlockTerminator(block()))
                .map(last -> (Instruction) natives.value(last));
    }

    /** One for each edge, in the terminator's order. */
    public List<BasicBlock> successors() {
        LLVMValueRef last = LLVM.LLVMGetBasicBlockTerminator(block());
        return IntStream.range(0, last == null ? 0 : LLVM.LLVMGetNumSuccessors(last))
                .mapToObj(index -> of(natives, LLVM.LLVMGetSuccessor(last, index)))
                .toList();
    }

    /** One for each edge. */
    public List<BasicBlock> predecessors() {
        List<BasicBlock> blocks = new ArrayList<>();
        for (Use use : uses()) {
            if (use.user() instanceof Instruction jump) {
                blocks.add(jump.block());
            }
        }
        return Collections.unmodifiableList(blocks);
    }

    LLVMBasicBlockRef block() {
        return LLVM.LLVMValueAsBasicBlock(ref());
    }

    @Override
    Function scope() {
        return function();
    }
}
