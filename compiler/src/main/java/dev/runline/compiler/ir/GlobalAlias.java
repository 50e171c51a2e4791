package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.NativeFunction;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A second name for an address in a function or a global variable. */
public final class GlobalAlias extends Global {
    GlobalAlias(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Constant aliasee() {
        return (Constant) natives.value(LLVM.LLVMAliasGetAliasee(ref()));
    }

    @Override
    void prepareUsers(Value replacement) {
        throw new IllegalStateException("cannot replace the alias " + brief() + "; use setOperand on its users");
    }

    @Override
    void delete(LLVMValueRef self) {
        NativeFunction.named("_ZN4llvm11GlobalAlias15eraseFromParentEv").call(self.address());
    }
}
