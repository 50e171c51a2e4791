package dev.runline.compiler.llvm;

import java.util.List;
import java.util.Optional;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.llvm.LLVM.LLVMMemoryBufferRef;
import org.bytedeco.llvm.LLVM.LLVMTargetDataRef;
import org.bytedeco.llvm.LLVM.LLVMTargetMachineOptionsRef;
import org.bytedeco.llvm.LLVM.LLVMTargetMachineRef;
import org.bytedeco.llvm.LLVM.LLVMTargetRef;
import org.bytedeco.llvm.global.LLVM;

/**
 * A back end set up for one triple. None is kept between commands: it remembers settings of the modules it has seen,
 * and warns of an unknown processor only once.
 */
public final class TargetMachine implements AutoCloseable {
    /** The relocation models, each at its number in the C API. */
    public static final List<String> RELOCATION_MODELS =
            List.of("", "static", "pic", "dynamic-no-pic", "ropi", "rwpi", "ropi-rwpi");

    /** The code models, each at its number in the C API. The second is the JIT's default. */
    public static final List<String> CODE_MODELS = List.of("", "", "tiny", "small", "kernel", "medium", "large");

    private static boolean registered;

    private final LLVMTargetMachineRef machine;

    /** An empty string or a zero leaves the choice to the back end. The level is 0 to 3. */
    public record Settings(String cpu, String features, String abi, int level, int relocationModel, int codeModel) {}

    private TargetMachine(LLVMTargetMachineRef machine) {
        this.machine = machine;
    }

    /** Empty if this LLVM has no back end for the triple. */
    public static Optional<TargetMachine> create(String triple, Settings settings) {
        registerTargets();
        try (Memory name = Memory.of(triple);
                Memory cpu = Memory.of(settings.cpu());
                Memory features = Memory.of(settings.features());
                Memory abi = Memory.of(settings.abi())) {
            LLVMTargetRef target = new LLVMTargetRef();
            BytePointer message = new BytePointer();
            if (LLVM.LLVMGetTargetFromTriple(name, target, message) != 0) {
                LLVM.LLVMDisposeMessage(message);
                return Optional.empty();
            }
            LLVMTargetMachineOptionsRef options = LLVM.LLVMCreateTargetMachineOptions();
            LLVM.LLVMTargetMachineOptionsSetCPU(options, cpu);
            LLVM.LLVMTargetMachineOptionsSetFeatures(options, features);
            LLVM.LLVMTargetMachineOptionsSetABI(options, abi);
            LLVM.LLVMTargetMachineOptionsSetCodeGenOptLevel(options, settings.level());
            LLVM.LLVMTargetMachineOptionsSetRelocMode(options, settings.relocationModel());
            LLVM.LLVMTargetMachineOptionsSetCodeModel(options, settings.codeModel());
            LLVMTargetMachineRef machine = LLVM.LLVMCreateTargetMachineWithOptions(target, name, options);
            LLVM.LLVMDisposeTargetMachineOptions(options);
            return machine == null ? Optional.empty() : Optional.of(new TargetMachine(machine));
        }
    }

    public static String normalize(String triple) {
        try (Memory text = Memory.of(triple)) {
            return Memory.takeString(LLVM.LLVMNormalizeTargetTriple(text));
        }
    }

    public static String defaultTriple() {
        return Memory.takeString(LLVM.LLVMGetDefaultTargetTriple());
    }

    public static String hostCpu() {
        return Memory.takeString(LLVM.LLVMGetHostCPUName());
    }

    public static String hostFeatures() {
        return Memory.takeString(LLVM.LLVMGetHostCPUFeatures());
    }

    public String dataLayout() {
        LLVMTargetDataRef layout = LLVM.LLVMCreateTargetDataLayout(handle());
        String text = Memory.takeString(LLVM.LLVMCopyStringRepOfTargetData(layout));
        LLVM.LLVMDisposeTargetData(layout);
        return text;
    }

    /** Compiles a valid module to an object file. That changes the module. */
    public byte[] emitObject(IrModule module) throws LlvmException {
        LLVMMemoryBufferRef buffer = new LLVMMemoryBufferRef();
        BytePointer message = new BytePointer();
        if (LLVM.LLVMTargetMachineEmitToMemoryBuffer(handle(), module.handle(), LLVM.LLVMObjectFile, message, buffer)
                != 0) {
            throw new LlvmException(Memory.takeMessage(message));
        }
        byte[] object = Memory.bytes(LLVM.LLVMGetBufferStart(buffer), LLVM.LLVMGetBufferSize(buffer));
        LLVM.LLVMDisposeMemoryBuffer(buffer);
        return object;
    }

    @Override
    public void close() {
        LLVM.LLVMDisposeTargetMachine(machine);
        machine.setNull();
    }

    LLVMTargetMachineRef handle() {
        if (machine.isNull()) {
            throw new IllegalStateException("the target machine is closed");
        }
        return machine;
    }

    /** Put off until a module has a triple, since it touches pages all over the library. */
    private static void registerTargets() {
        if (!registered) {
            LLVM.LLVMInitializeAllTargetInfos();
            LLVM.LLVMInitializeAllTargets();
            LLVM.LLVMInitializeAllTargetMCs();
            LLVM.LLVMInitializeAllAsmPrinters();
            LLVM.LLVMInitializeAllAsmParsers();
            registered = true;
        }
    }
}
