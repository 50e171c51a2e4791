package dev.runline.compiler.ir;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.llvm.Memory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.UnaryOperator;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.llvm.LLVM.LLVMBuilderRef;
import org.bytedeco.llvm.LLVM.LLVMContextRef;
import org.bytedeco.llvm.LLVM.LLVMModuleRef;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/** The native objects of one module, each with its one Java object, and the knowledge of which are still there. */
final class Natives {
    final Module module;

    private final LLVMModuleRef handle;
    private final Thread owner = Thread.currentThread();
    private final Map<Long, Value> values = new HashMap<>();
    private final Map<Long, Type> types = new HashMap<>();
    private final List<Value> metadata = new ArrayList<>();
    private @Nullable LLVMBuilderRef builder;
    private @Nullable LineTables lineTables;
    private boolean closed;

    Natives(Module module, LLVMModuleRef handle) {
        this.module = module;
        this.handle = handle;
    }

    LLVMModuleRef handle() {
        checkOpen();
        return handle;
    }

    LLVMContextRef context() {
        return LLVM.LLVMGetModuleContext(handle());
    }

    /** Shared by every {@link Builder}, which therefore has nothing to close. */
    LLVMBuilderRef builder() {
        if (builder == null) {
            builder = LLVM.LLVMCreateBuilderInContext(context());
        }
        return builder;
    }

    LineTables lineTables() {
        if (lineTables == null) {
            lineTables = new LineTables(this);
        }
        return lineTables;
    }

    void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the module is closed");
        }
        if (!owner.equals(Thread.currentThread())) {
            throw new IllegalStateException("the module belongs to the thread '" + owner.getName() + "'");
        }
    }

    /** Returns false if it was closed already. */
    boolean close() {
        if (closed) {
            return false;
        }
        checkOpen();
        closed = true;
        if (builder != null) {
            LLVM.LLVMDisposeBuilder(builder);
        }
        if (lineTables != null) {
            lineTables.close();
        }
        return true;
    }

    Type type(LLVMTypeRef type) {
        return types.computeIfAbsent(type.address(), address -> Type.wrap(this, type));
    }

    Value value(LLVMValueRef value) {
        return values.computeIfAbsent(value.address(), address -> wrap(value));
    }

    /** Walks one of LLVM's linked lists. */
    <T extends Value> List<T> chain(Class<T> kind, @Nullable LLVMValueRef first, UnaryOperator<LLVMValueRef> next) {
        List<T> list = new ArrayList<>();
        for (LLVMValueRef value = first; value != null; value = next.apply(value)) {
            list.add(kind.cast(value(value)));
        }
        return Collections.unmodifiableList(list);
    }

    /** Notes that LLVM is about to free the value, and may give its address to another. */
    void forget(Value value) {
        values.remove(value.address());
        value.markErased();
    }

    /** LLVM may merge and free metadata operands whenever a value that they name is replaced or erased. */
    void forgetMetadata() {
        metadata.forEach(this::forget);
        metadata.clear();
    }

    /** A C array, which the caller closes. */
    static Memory array(List<? extends Pointer> elements) {
        Memory array = Memory.allocate((elements.size() + 1L) * Long.BYTES);
        for (int i = 0; i < elements.size(); i++) {
            array.putLong((long) i * Long.BYTES, elements.get(i).address());
        }
        return array;
    }

    /** As {@link #array}, for types of this module that memory can hold. */
    Memory sized(List<? extends Type> elements, String role) {
        elements.forEach(type -> type.requireSized(role));
        return array(elements.stream().map(type -> type.in(this)).toList());
    }

    /** Copies a C string that LLVM keeps. */
    static String string(@Nullable BytePointer text) {
        return text == null ? "" : new String(text.getStringBytes(), UTF_8);
    }

    /** Skips what is erased while the loop runs. */
    static <T extends Value> Iterator<T> surviving(List<T> snapshot) {
        return new Iterator<>() {
            private int next;

            @Override
            public boolean hasNext() {
                while (next < snapshot.size() && snapshot.get(next).isErased()) {
                    next++;
                }
                return next < snapshot.size();
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return snapshot.get(next++);
            }
        };
    }

    private Value wrap(LLVMValueRef value) {
        return switch (LLVM.LLVMGetValueKind(value)) {
            case LLVM.LLVMInstructionValueKind -> Instruction.wrap(this, value);
            case LLVM.LLVMArgumentValueKind -> new Argument(this, value);
            case LLVM.LLVMBasicBlockValueKind -> new BasicBlock(this, value);
            case LLVM.LLVMFunctionValueKind -> new Function(this, value);
            case LLVM.LLVMGlobalVariableValueKind -> new GlobalVariable(this, value);
            case LLVM.LLVMGlobalAliasValueKind -> new GlobalAlias(this, value);
            case LLVM.LLVMBlockAddressValueKind -> new BlockAddress(this, value);
            case LLVM.LLVMInlineAsmValueKind -> new Value(this, value);
            case LLVM.LLVMMetadataAsValueValueKind -> {
                Value operand = new Value(this, value);
                metadata.add(operand);
                yield operand;
            }
            case LLVM.LLVMConstantIntValueKind -> new ConstantInt(this, value);
            case LLVM.LLVMConstantFPValueKind -> new ConstantFP(this, value);
            case LLVM.LLVMConstantExprValueKind -> new ConstantExpr(this, value);
            default -> new Constant(this, value);
        };
    }
}
