package dev.runline.compiler.ir;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A function, a global variable or an alias. As a value it is that thing's address. */
public abstract class Global extends Constant {
    Global(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** The type of what lies at the address: a function's {@link FunctionType}, or what a variable holds. */
    public final Type valueType() {
        return natives.type(LLVM.LLVMGlobalGetValueType(ref()));
    }

    /** Whether the body or the initializer is in some other module. */
    public final boolean isDeclaration() {
        return LLVM.LLVMIsDeclaration(ref()) != 0;
    }

    /** Whether other modules cannot name it. */
    public final boolean isInternal() {
        return linkage() == Linkage.INTERNAL || linkage() == Linkage.PRIVATE;
    }

    public final Linkage linkage() {
        return Linkage.of(LLVM.LLVMGetLinkage(ref()));
    }

    public final Visibility visibility() {
        return switch (LLVM.LLVMGetVisibility(ref())) {
            case LLVM.LLVMHiddenVisibility -> Visibility.HIDDEN;
            case LLVM.LLVMProtectedVisibility -> Visibility.PROTECTED;
            default -> Visibility.DEFAULT;
        };
    }

    /** The section that it asks for in the object file; empty for the usual one. */
    public final String section() {
        return Natives.string(LLVM.LLVMGetSection(ref()));
    }

    /** The alignment that it asks for, or 0 if it leaves that to the target. */
    public final int alignment() {
        LLVMValueRef self = ref();
        return this instanceof GlobalAlias ? 0 : LLVM.LLVMGetAlignment(self);
    }

    public final boolean isThreadLocal() {
        return LLVM.LLVMIsThreadLocal(ref()) != 0;
    }

    /** Whether it is a function with {@code prefix} or {@code prologue} data around its entry. */
    public final boolean hasEntryData() {
        LLVMValueRef self = ref();
        return this instanceof Function && (LLVM.LLVMHasPrefixData(self) != 0 || LLVM.LLVMHasPrologueData(self) != 0);
    }

    public final void makeInternal() {
        LLVM.LLVMSetLinkage(ref(), LLVM.LLVMInternalLinkage);
    }

    /**
     * Removes it from the module.
     *
     * @throws IllegalStateException if anything but itself uses it
     */
    public final void erase() {
        Set<Value> derived = derivedConstants();
        List<Value> used = new ArrayList<>(derived);
        used.add(this);
        for (Value value : used) {
            for (Value user : value.users()) {
                if (!derived.contains(user) && !equals(user) && !equals(user.scope())) {
                    throw new IllegalStateException("cannot erase " + brief() + ", which is used by " + user.brief());
                }
            }
        }
        LLVMValueRef self = ref();
        derived.forEach(natives::forget);
        natives.forgetMetadata();
        delete(self);
        natives.forget(this);
    }

    abstract void delete(LLVMValueRef self);

    @Override
    final void prepareReplacement(Value replacement) {
        if (!getClass().equals(replacement.getClass())) {
            throw new IllegalArgumentException("only a " + getClass().getSimpleName() + " can replace " + brief()
                    + ", not " + replacement.brief());
        }
        Set<Value> derived = derivedConstants();
        for (Value constant : derived) {
            if (LLVM.LLVMIsABlockAddress(constant.ref()) != null) {
                throw new IllegalStateException("cannot replace " + brief() + ", as the address of a block is taken");
            }
        }
        prepareUsers(replacement);
        derived.forEach(natives::forget);
    }

    /** The last step that may refuse a replacement, which is of this value's class. */
    void prepareUsers(Value replacement) {}

    /** The constants that hold this address, which LLVM frees or rebuilds along with it. */
    private Set<Value> derivedConstants() {
        Set<Value> found = new LinkedHashSet<>();
        Deque<Use> pending = new ArrayDeque<>(allUses());
        while (!pending.isEmpty()) {
            Value user = pending.remove().user();
            if (user.isDerivedConstant() && found.add(user)) {
                pending.addAll(user.allUses());
            }
        }
        return found;
    }
}
