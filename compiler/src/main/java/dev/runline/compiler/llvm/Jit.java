package dev.runline.compiler.llvm;

import org.bytedeco.llvm.LLVM.LLVMOrcDefinitionGeneratorRef;
import org.bytedeco.llvm.LLVM.LLVMOrcJITDylibRef;
import org.bytedeco.llvm.LLVM.LLVMOrcLLJITRef;
import org.bytedeco.llvm.global.LLVM;

/** Runs code in this process on LLVM's ORC JIT, against the C and maths libraries. */
public final class Jit {
    /** A search of it goes on into the C library. */
    private static final String LIBRARY = "libm.so.6";

    private static final int RTLD_NOW = 2;

    private Jit() {}

    public static boolean libraryHas(String symbol) {
        try (Memory library = Memory.of(LIBRARY);
                Memory name = Memory.of(symbol)) {
            long handle = NativeFunction.named("dlopen")
                    .pointer(library.address(), RTLD_NOW)
                    .address();
            return !NativeFunction.named("dlsym")
                    .pointer(handle, name.address())
                    .isNull();
        }
    }

    /** Links an object file for this machine into memory, calls its main, frees it, and returns main's result. */
    public static int runMain(byte[] object) throws LlvmException {
        return runMain(object, () -> {});
    }

    /** {@code linked} is run just before main. */
    public static int runMain(byte[] object, Runnable linked) throws LlvmException {
        LLVMOrcLLJITRef jit = new LLVMOrcLLJITRef();
        LlvmException.check(LLVM.LLVMOrcCreateLLJIT(jit, null));
        try (Memory library = Memory.of(LIBRARY);
                Memory main = Memory.of("main")) {
            LLVMOrcJITDylibRef dylib = LLVM.LLVMOrcLLJITGetMainJITDylib(jit);
            LLVMOrcDefinitionGeneratorRef symbols = new LLVMOrcDefinitionGeneratorRef();
            LlvmException.check(
                    LLVM.LLVMOrcCreateDynamicLibrarySearchGeneratorForPath(symbols, library, (byte) 0, null, null));
            LLVM.LLVMOrcJITDylibAddGenerator(dylib, symbols);
            LlvmException.check(LLVM.LLVMOrcLLJITAddObjectFile(jit, dylib, new Source("object", object).toBuffer()));
            long[] address = new long[1];
            LlvmException.check(LLVM.LLVMOrcLLJITLookup(jit, address, main));
            linked.run();
            return NativeFunction.callAt(address[0], 0);
        } finally {
            LLVM.LLVMConsumeError(LLVM.LLVMOrcDisposeLLJIT(jit));
        }
    }
}
