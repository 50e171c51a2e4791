package dev.runline.compiler.llvm;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.llvm.LLVM.LLVMContextRef;
import org.bytedeco.llvm.LLVM.LLVMDiagnosticHandler;
import org.bytedeco.llvm.LLVM.LLVMDiagnosticInfoRef;
import org.bytedeco.llvm.LLVM.LLVMMemoryBufferRef;
import org.bytedeco.llvm.LLVM.LLVMModuleRef;
import org.bytedeco.llvm.global.LLVM;

/** Owns modules, and frees them when it is closed. Each command has its own, so no type name outlives it. */
public final class IrContext implements AutoCloseable {
    private final LLVMContextRef context = LLVM.LLVMContextCreate();
    private boolean listening;

    /** Receives the diagnostics that LLVM would otherwise print. */
    public interface Listener {
        /** The severity is "error", "warning", "remark" or "note". */
        void diagnosed(String severity, byte[] message);
    }

    /** Without a listener LLVM prints each diagnostic, and an error ends the process. */
    public void listen(Listener listener) {
        Diagnostics.LISTENERS.put(context.address(), listener);
        LLVM.LLVMContextSetDiagnosticHandler(context, Diagnostics.HANDLER, context);
        listening = true;
    }

    /** Merges debug types that have the same identifier, as opt and llvm-link do. */
    public void uniqueDebugTypes() {
        NativeFunction.named("_ZN4llvm11LLVMContext26enableDebugTypeODRUniquingEv")
                .call(handle().address());
    }

    public void discardValueNames() {
        LLVM.LLVMContextSetDiscardValueNames(handle(), 1);
    }

    /** Adds profile counts to remarks, and drops those below the threshold; none takes it from the profile. */
    public void requestHotness(OptionalLong threshold) {
        NativeFunction.named("_ZN4llvm11LLVMContext30setDiagnosticsHotnessRequestedEb")
                .call(handle().address(), 1);
        NativeFunction.named("_ZN4llvm11LLVMContext30setDiagnosticsHotnessThresholdESt8optionalImE")
                .call(handle().address(), threshold.orElse(0), threshold.isPresent() ? 1 : 0);
    }

    public IrModule createModule(String name) {
        try (Memory text = Memory.of(name)) {
            return new IrModule(this, LLVM.LLVMModuleCreateWithNameInContext(text, handle()));
        }
    }

    /** Reads text or bitcode. The exception's message has the place, and for text the line and a caret. */
    public IrModule parse(Source source) throws LlvmException {
        LLVMModuleRef module = new LLVMModuleRef();
        BytePointer message = new BytePointer();
        if (LLVM.LLVMParseIRInContext(handle(), source.toBuffer(), module, message) != 0) {
            throw new LlvmException(Memory.takeMessage(message));
        }
        return new IrModule(this, module);
    }

    /** As {@link #parse}, but leaves debug info as it is. Upgrading that verifies, and a failure would be fatal. */
    public IrModule parseUnverified(Source source) throws LlvmException {
        String option = "disable-auto-upgrade-debug-info";
        synchronized (IrContext.class) {
            GlobalOptions.get().parse("runline", List.of("-" + option));
            try {
                return parse(source);
            } finally {
                GlobalOptions.get().reset(option);
            }
        }
    }

    /** Reads bitcode but for the bodies of functions, which the linker reads when it needs them. */
    public IrModule parseLazily(Source bitcode) throws LlvmException {
        LLVMModuleRef module = new LLVMModuleRef();
        BytePointer message = new BytePointer();
        LLVMMemoryBufferRef buffer = bitcode.toBuffer();
        if (LLVM.LLVMGetBitcodeModuleInContext(handle(), buffer, module, message) != 0) {
            LLVM.LLVMDisposeMemoryBuffer(buffer);
            throw new LlvmException(Memory.takeMessage(message));
        }
        return new IrModule(this, module);
    }

    LLVMContextRef handle() {
        if (context.isNull()) {
            throw new IllegalStateException("the LLVM context is closed");
        }
        return context;
    }

    @Override
    public void close() {
        if (!context.isNull()) {
            LLVM.LLVMContextDispose(context);
            if (listening) {
                Diagnostics.LISTENERS.remove(context.address());
            }
            context.setNull();
        }
    }

    /** JavaCPP has only a few slots for each type of callback, so all contexts share one. */
    private static final class Diagnostics extends LLVMDiagnosticHandler {
        static final Diagnostics HANDLER = new Diagnostics();
        static final Map<Long, Listener> LISTENERS = new HashMap<>();
        private static final List<String> SEVERITIES = List.of("error", "warning", "remark", "note");

        @Override
        public void call(LLVMDiagnosticInfoRef info, Pointer context) {
            requireNonNull(LISTENERS.get(context.address()))
                    .diagnosed(
                            SEVERITIES.get(LLVM.LLVMGetDiagInfoSeverity(info)),
                            Memory.takeMessage(LLVM.LLVMGetDiagInfoDescription(info)));
        }
    }
}
