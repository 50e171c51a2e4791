package dev.runline.compiler.llvm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.bytedeco.llvm.LLVM.LLVMBasicBlockRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** Watches a module's calls of the C library while a pass runs that keeps every block, to see which ones go. */
public final class LibraryCalls implements AutoCloseable {
    // The layout of llvm::WeakVH, whose value LLVM clears when it deletes that. Bits 1 and 2 hold its kind.
    private static final int HANDLE_SIZE = 24;
    private static final int HANDLE_VALUE = 16;
    private static final int WEAK = 2 << 1;

    private final List<Watched> calls = new ArrayList<>();

    private record Watched(Memory handle, LLVMBasicBlockRef block, String callee) {}

    public LibraryCalls(IrModule module) {
        for (LLVMValueRef function = LLVM.LLVMGetFirstFunction(module.handle());
                function != null;
                function = LLVM.LLVMGetNextFunction(function)) {
            if (LLVM.LLVMIsDeclaration(function) != 0 && isLibraryFunction(Memory.nameOf(function))) {
                watchCallsOf(function);
            }
        }
    }

    /** A call that has become another or none, with the function that held it. */
    public record Gone(String callee, String caller) {}

    /** Leaves out calls that went only because their block can no longer be reached. */
    public List<Gone> gone() {
        Map<Long, Set<Long>> reachable = new HashMap<>();
        List<Gone> gone = new ArrayList<>();
        for (Watched call : calls) {
            long now = call.handle().getLong(HANDLE_VALUE);
            if (now == 0
                    || !Memory.nameOf(LLVM.LLVMGetCalledValue(new LLVMValueRef(new Memory(now))))
                            .equals(call.callee())) {
                LLVMValueRef caller = LLVM.LLVMGetBasicBlockParent(call.block());
                if (reachable
                        .computeIfAbsent(caller.address(), address -> reachableBlocks(caller))
                        .contains(call.block().address())) {
                    gone.add(new Gone(call.callee(), Memory.nameOf(caller)));
                }
            }
        }
        return gone;
    }

    @Override
    public void close() {
        for (Watched call : calls) {
            if (call.handle().getLong(HANDLE_VALUE) != 0) {
                NativeFunction.named("_ZN4llvm15ValueHandleBase17RemoveFromUseListEv")
                        .call(call.handle().address());
            }
            call.handle().close();
        }
        calls.clear();
    }

    private void watchCallsOf(LLVMValueRef function) {
        NativeFunction isDead = NativeFunction.named(
                "_ZN4llvm26isInstructionTriviallyDeadEPNS_11InstructionEPKNS_17TargetLibraryInfoE");
        Set<Long> seen = new HashSet<>();
        for (var use = LLVM.LLVMGetFirstUse(function); use != null; use = LLVM.LLVMGetNextUse(use)) {
            LLVMValueRef user = LLVM.LLVMGetUser(use);
            // A call of another type than its callee's is only rebuilt with the right one.
            if ((LLVM.LLVMIsACallInst(user) != null || LLVM.LLVMIsAInvokeInst(user) != null)
                    && function.equals(LLVM.LLVMGetCalledValue(user))
                    && LLVM.LLVMGlobalGetValueType(function).equals(LLVM.LLVMGetCalledFunctionType(user))
                    && !isDead.test(user.address(), 0)
                    && seen.add(user.address())) {
                Memory handle = Memory.allocate(HANDLE_SIZE);
                handle.putLong(0, WEAK).putLong(HANDLE_VALUE, user.address());
                NativeFunction.named("_ZN4llvm15ValueHandleBase12AddToUseListEv")
                        .call(handle.address());
                calls.add(new Watched(handle, LLVM.LLVMGetInstructionParent(user), Memory.nameOf(function)));
            }
        }
    }

    private static Set<Long> reachableBlocks(LLVMValueRef function) {
        Set<Long> reached = new HashSet<>();
        Deque<LLVMBasicBlockRef> pending = new ArrayDeque<>(List.of(LLVM.LLVMGetEntryBasicBlock(function)));
        while (!pending.isEmpty()) {
            LLVMBasicBlockRef block = pending.remove();
            if (reached.add(block.address())) {
                pending.addAll(takenSuccessors(LLVM.LLVMGetBasicBlockTerminator(block)));
            }
        }
        return reached;
    }

    private static List<LLVMBasicBlockRef> takenSuccessors(LLVMValueRef last) {
        int count = LLVM.LLVMGetNumSuccessors(last);
        boolean isSwitch = LLVM.LLVMIsASwitchInst(last) != null;
        if (isSwitch || (count == 2 && LLVM.LLVMIsABranchInst(last) != null)) {
            LLVMValueRef condition = LLVM.LLVMGetOperand(last, 0);
            if (LLVM.LLVMIsUndef(condition) != 0) {
                return List.of();
            }
            if (LLVM.LLVMIsAConstantInt(condition) != null) {
                int taken = isSwitch ? 0 : LLVM.LLVMIsNull(condition);
                for (int i = 1; isSwitch && i < count; i++) {
                    taken = condition.equals(LLVM.LLVMGetOperand(last, 2 * i)) ? i : taken;
                }
                return List.of(LLVM.LLVMGetSuccessor(last, taken));
            }
        }
        return IntStream.range(0, count)
                .mapToObj(index -> LLVM.LLVMGetSuccessor(last, index))
                .toList();
    }

    private static boolean isLibraryFunction(String name) {
        try (Memory text = Memory.of(name);
                Memory number = Memory.allocate(Long.BYTES)) {
            // The table of names is fixed, and the method never looks at its object.
            return NativeFunction.named("_ZNK4llvm21TargetLibraryInfoImpl10getLibFuncENS_9StringRefERNS_7LibFuncE")
                    .test(0, text.address(), Memory.length(name), number.address());
        }
    }
}
