package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.global.LLVM;

/** What a function takes and returns. No value has such a type, since a function as a value is a pointer. */
public final class FunctionType extends Type {
    FunctionType(Natives natives, LLVMTypeRef ref) {
        super(natives, ref);
    }

    public static FunctionType of(Type result, List<? extends Type> parameters) {
        return create(result, parameters, false);
    }

    /** For a function such as {@code printf}, which takes more arguments after its parameters. */
    public static FunctionType variadic(Type result, List<? extends Type> parameters) {
        return create(result, parameters, true);
    }

    public Type result() {
        return natives.type(LLVM.LLVMGetReturnType(ref()));
    }

    public List<Type> parameters() {
        int count = LLVM.LLVMCountParamTypes(ref());
        try (Memory array = Memory.allocate((count + 1L) * Long.BYTES)) {
            PointerPointer<LLVMTypeRef> types = new PointerPointer<>(array);
            LLVM.LLVMGetParamTypes(ref(), types);
            return IntStream.range(0, count)
                    .mapToObj(index -> natives.type(new LLVMTypeRef(types.get(index))))
                    .toList();
        }
    }

    public boolean isVariadic() {
        return LLVM.LLVMIsFunctionVarArg(ref()) != 0;
    }

    private static FunctionType create(Type result, List<? extends Type> parameters, boolean variadic) {
        if (!result.isVoid()) {
            result.requireSized("a result");
        }
        try (Memory array = result.natives.sized(parameters, "a parameter")) {
            return (FunctionType) result.natives.type(LLVM.LLVMFunctionType(
                    result.ref(), new PointerPointer<>(array), parameters.size(), variadic ? 1 : 0));
        }
    }
}
