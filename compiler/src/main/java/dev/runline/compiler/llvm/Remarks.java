package dev.runline.compiler.llvm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.BiConsumer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.llvm.LLVM.LLVMContextRef;
import org.bytedeco.llvm.LLVM.LLVMDiagnosticHandler;
import org.bytedeco.llvm.LLVM.LLVMDiagnosticInfoRef;
import org.bytedeco.llvm.global.LLVM;

/** Overhears the remarks in which LLVM's passes say what they did. Every diagnostic is still printed as before. */
public final class Remarks implements AutoCloseable {
    /** Passes make remarks only if some are asked for. This option asks, and matches none of them. */
    public static final String OPTION = "-pass-remarks=^no pass$";

    // The layout of llvm::OptimizationRemark. An object points past the first two words of its class's table.
    private static final int TABLE_HEADER = 16;
    private static final int PASS_NAME = 40;
    private static final int REMARK_NAME = 48;

    private static final Handler HANDLER = new Handler();

    private final LLVMContextRef context;

    /** The listener gets the name of the pass and that of the remark. */
    public Remarks(IrModule module, BiConsumer<String, String> listener) {
        context = LLVM.LLVMGetModuleContext(module.handle());
        HANDLER.listener = listener;
        LLVM.LLVMContextSetDiagnosticHandler(context, HANDLER, context);
    }

    @Override
    public void close() {
        LLVM.LLVMContextSetDiagnosticHandler(context, null, null);
    }

    private static final class Handler extends LLVMDiagnosticHandler {
        private final long remarkClass = NativeFunction.addressOf("_ZTVN4llvm18OptimizationRemarkE") + TABLE_HEADER;
        private BiConsumer<String, String> listener = (pass, remark) -> {};

        @Override
        public void call(LLVMDiagnosticInfoRef info, Pointer owner) {
            Memory fields = new Memory(info.address());
            if (fields.getLong(0) == remarkClass) {
                Memory name = new Memory(fields.getLong(REMARK_NAME));
                listener.accept(
                        Memory.string(new Memory(fields.getLong(PASS_NAME))),
                        new String(Memory.bytes(name, fields.getLong(REMARK_NAME + Long.BYTES)), UTF_8));
            }
            LLVMContextRef context = new LLVMContextRef(owner);
            LLVM.LLVMContextSetDiagnosticHandler(context, null, null);
            NativeFunction.named("_ZN4llvm11LLVMContext8diagnoseERKNS_14DiagnosticInfoE")
                    .call(context.address(), info.address());
            LLVM.LLVMContextSetDiagnosticHandler(context, this, context);
        }
    }
}
