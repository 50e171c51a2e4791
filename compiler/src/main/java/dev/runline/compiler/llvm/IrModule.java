package dev.runline.compiler.llvm;

import java.util.Optional;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.llvm.LLVM.LLVMModuleRef;
import org.bytedeco.llvm.LLVM.LLVMNamedMDNodeRef;
import org.bytedeco.llvm.global.LLVM;

/** A module, which lives until its context is closed or it is linked into another. */
public final class IrModule {
    private final IrContext context;
    private final LLVMModuleRef module;

    IrModule(IrContext context, LLVMModuleRef module) {
        this.context = context;
        this.module = module;
    }

    public String triple() {
        return Memory.string(LLVM.LLVMGetTarget(handle()));
    }

    public void setTriple(String triple) {
        try (Memory text = Memory.of(triple)) {
            LLVM.LLVMSetTarget(handle(), text);
        }
    }

    public String dataLayout() {
        return Memory.string(LLVM.LLVMGetDataLayoutStr(handle()));
    }

    /** A malformed layout is a fatal error. */
    public void setDataLayout(String layout) {
        try (Memory text = Memory.of(layout)) {
            LLVM.LLVMSetDataLayout(handle(), text);
        }
    }

    public boolean hasDebugInfo() {
        String units = "llvm.dbg.cu";
        try (Memory name = Memory.of(units)) {
            return LLVM.LLVMGetModuleDebugMetadataVersion(handle()) != 0
                    || LLVM.LLVMGetNamedMetadata(handle(), name, units.length()) != null;
        }
    }

    public void stripDebugInfo() {
        LLVM.LLVMStripModuleDebugInfo(handle());
    }

    public void stripNamedMetadata() {
        NativeFunction erase = NativeFunction.named("_ZN4llvm6Module18eraseNamedMetadataEPNS_11NamedMDNodeE");
        LLVMNamedMDNodeRef node;
        while ((node = LLVM.LLVMGetFirstNamedMetadata(handle())) != null) {
            erase.call(address(), node.address());
        }
    }

    /** Runs the verifier in silence. */
    public boolean isValid() {
        return verify(0);
    }

    /** Runs the verifier, which prints what it finds on descriptor 2. */
    public boolean verifyAloud() {
        return verify(Output.standardError().address());
    }

    /** What the verifier finds, if anything. */
    public Optional<String> problems() {
        return problems(handle());
    }

    public static Optional<String> problems(LLVMModuleRef module) {
        BytePointer message = new BytePointer();
        boolean broken = LLVM.LLVMVerifyModule(module, LLVM.LLVMReturnStatusAction, message) != 0;
        String text = Memory.takeString(message);
        return broken ? Optional.of(text.stripTrailing()) : Optional.empty();
    }

    /** Prints the module on descriptor 2. */
    public void dump() {
        LLVM.LLVMDumpModule(handle());
    }

    /** Moves the other module into this one. Errors go to the context's listener. */
    public boolean link(IrModule other) {
        boolean linked = LLVM.LLVMLinkModules2(handle(), other.handle()) == 0;
        other.module.setNull();
        return linked;
    }

    long address() {
        return handle().address();
    }

    public LLVMModuleRef handle() {
        context.handle();
        if (module.isNull()) {
            throw new IllegalStateException("the module was linked into another");
        }
        return module;
    }

    private boolean verify(long stream) {
        return !NativeFunction.named("_ZN4llvm12verifyModuleERKNS_6ModuleEPNS_11raw_ostreamEPb")
                .test(address(), stream, 0);
    }
}
