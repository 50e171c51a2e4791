package dev.runline.compiler.ir;

import java.util.Optional;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A variable, or a constant in memory, that lives as long as the program. */
public final class GlobalVariable extends Global {
    GlobalVariable(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** Whether the program never writes it. */
    public boolean isConstant() {
        return LLVM.LLVMIsGlobalConstant(ref()) != 0;
    }

    public void setConstant(boolean constant) {
        LLVM.LLVMSetGlobalConstant(ref(), constant ? 1 : 0);
    }

    /** Empty for a declaration. */
    public Optional<Constant> initializer() {
        return Optional.ofNullable(LLVM.LLVMGetInitializer(ref())).map(value -> (Constant) natives.value(value));
    }

    /** It must have the variable's {@link #valueType}. */
    public void setInitializer(Constant initializer) {
        LLVMValueRef value = initializer.in(natives, null);
        initializer.requireType(valueType());
        LLVM.LLVMSetInitializer(ref(), value);
    }

    @Override
    void delete(LLVMValueRef self) {
        LLVM.LLVMSetInitializer(self, null);
        LLVM.LLVMDeleteGlobal(self);
    }
}
