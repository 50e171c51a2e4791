package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.NativeFunction;
import org.bytedeco.llvm.global.LLVM;

/** LLVM tells an intrinsic by its name alone, and its printer and verifier can crash on one of the wrong type. */
final class Intrinsics {
    // The layout of llvm::SmallVector, here with more room than any intrinsic has overloaded types.
    private static final int VECTOR_CAPACITY = 12;
    private static final int VECTOR_ELEMENTS = 16;
    private static final int ROOM = 64;

    private Intrinsics() {}

    static boolean isReserved(String name) {
        return name.startsWith("llvm.");
    }

    static void checkDeclaration(String name, Type type) {
        if (!isReserved(name)) {
            return;
        }
        try (Memory text = Memory.of(name);
                Memory overloads = Memory.allocate(VECTOR_ELEMENTS + ROOM * Long.BYTES)) {
            int id = LLVM.LLVMLookupIntrinsicID(text, Memory.length(name));
            if (id == 0) {
                throw new IllegalArgumentException("LLVM has no intrinsic '" + name + "'");
            }
            overloads.putLong(0, overloads.address() + VECTOR_ELEMENTS).putInt(VECTOR_CAPACITY, ROOM);
            if (!NativeFunction.named(
                            "_ZN4llvm9Intrinsic21getIntrinsicSignatureEjPNS_12FunctionTypeERNS_15SmallVectorImplIPNS_4TypeEEE")
                    .test(id, type.ref().address(), overloads.address())) {
                throw new IllegalArgumentException("the intrinsic '" + name + "' cannot have the type " + type);
            }
        }
    }
}
