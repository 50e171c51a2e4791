package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.NativeFunction;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.llvm.LLVM.LLVMUseRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/**
 * Anything that can be an operand. A value is always the same Java object, so it can be a key in a map. Once it is
 * erased, any use but {@link #isErased} throws {@link IllegalStateException}.
 */
public class Value {
    final Natives natives;
    private final LLVMValueRef ref;
    private boolean erased;

    Value(Natives natives, LLVMValueRef ref) {
        this.natives = natives;
        this.ref = ref;
    }

    public final Module module() {
        ref();
        return natives.module;
    }

    public final Type type() {
        return natives.type(LLVM.LLVMTypeOf(ref()));
    }

    /** The name without its % or @; empty for a value that is only numbered. */
    public final String name() {
        return Memory.nameOf(ref());
    }

    /** A name that is taken gets a number. Constants other than globals stay without one. */
    public final void setName(String name) {
        if (this instanceof Function && Intrinsics.isReserved(name)) {
            throw new IllegalArgumentException(brief() + " cannot become an intrinsic; declare '" + name + "' anew");
        }
        if (type().isVoid()) {
            throw new IllegalStateException("an instruction without a result cannot have a name: " + brief());
        }
        try (Memory text = Memory.of(checkedName(name))) {
            if (scope() != null || this instanceof Global) {
                LLVM.LLVMSetValueName2(ref(), text, Memory.length(name));
            }
        }
    }

    /** Leaves out constants that nothing uses any more, which LLVM keeps after their last user is erased. */
    public final List<Use> uses() {
        return allUses().stream().filter(use -> !use.user().isLeftOver()).toList();
    }

    final List<Use> allUses() {
        NativeFunction operandNumber = NativeFunction.named("_ZNK4llvm3Use12getOperandNoEv");
        List<Use> uses = new ArrayList<>();
        for (LLVMUseRef use = LLVM.LLVMGetFirstUse(ref()); use != null; use = LLVM.LLVMGetNextUse(use)) {
            uses.add(new Use(natives.value(LLVM.LLVMGetUser(use)), operandNumber.call(use.address())));
        }
        return uses;
    }

    /** Each instruction or constant that has this value as an operand, once. */
    public final List<Value> users() {
        return uses().stream().map(Use::user).distinct().toList();
    }

    public final boolean isUsed() {
        return this instanceof Constant
                ? NativeFunction.named("_ZNK4llvm8Constant14isConstantUsedEv").test(ref().address())
                : LLVM.LLVMGetFirstUse(ref()) != null;
    }

    /**
     * Makes every user of this instruction or argument use another value of its type. A function can be replaced by a
     * function that suits its calls, and a global variable by a global variable.
     */
    public final void replaceAllUsesWith(Value replacement) {
        LLVMValueRef other = replacement.in(natives, scope());
        replacement.requireType(type());
        if (!equals(replacement)) {
            prepareReplacement(replacement);
            natives.forgetMetadata();
            LLVM.LLVMReplaceAllUsesWith(ref(), other);
        }
    }

    public final boolean isErased() {
        natives.checkOpen();
        return erased;
    }

    /** The value as IR text. */
    @Override
    public final String toString() {
        return Memory.takeString(LLVM.LLVMPrintValueToString(ref())).strip();
    }

    /** Throws if the uses of this kind of value cannot go to that one. */
    void prepareReplacement(Value replacement) {
        if (!(this instanceof Instruction || this instanceof Argument)) {
            throw new IllegalStateException("cannot replace all uses of " + brief() + "; use setOperand on its users");
        }
    }

    /** Whether it is a constant that lives only as long as it is needed, unlike a global or an alias. */
    final boolean isDerivedConstant() {
        return this instanceof Constant && LLVM.LLVMIsAGlobalValue(ref()) == null;
    }

    private boolean isLeftOver() {
        return isDerivedConstant() && !isUsed();
    }

    /** The function to which the value is local. */
    @Nullable
    Function scope() {
        return null;
    }

    final LLVMValueRef ref() {
        if (isErased()) {
            throw new IllegalStateException("this " + getClass().getSimpleName() + " has been erased");
        }
        return ref;
    }

    /** The native value, for use in that module and, if there is one, that function. */
    final LLVMValueRef in(Natives module, @Nullable Function function) {
        LLVMValueRef value = ref();
        Function scope = scope();
        if (!natives.equals(module)) {
            throw new IllegalArgumentException(brief() + " belongs to another module");
        }
        if (scope != null && !scope.equals(function)) {
            throw new IllegalArgumentException(brief() + " cannot be used outside " + scope.brief());
        }
        return value;
    }

    final void requireType(Type expected) {
        if (!type().equals(expected)) {
            throw new IllegalArgumentException("expected the type " + expected + ", but got " + brief());
        }
    }

    /** For messages, where the whole text of a function or block would be too much. */
    final String brief() {
        if (this instanceof Global) {
            return "'@" + name() + "'";
        }
        return this instanceof BasicBlock ? "the block '%" + name() + "'" : "'" + this + "'";
    }

    final long address() {
        return ref.address();
    }

    final void markErased() {
        erased = true;
    }

    static String checkedName(String name) {
        if (name.indexOf(0) >= 0) {
            throw new IllegalArgumentException("a name cannot hold a NUL character");
        }
        return name;
    }
}
