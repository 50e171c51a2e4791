package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.bytedeco.llvm.LLVM.LLVMDIBuilderRef;
import org.bytedeco.llvm.LLVM.LLVMMetadataRef;
import org.bytedeco.llvm.LLVM.LLVMModuleRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** The debug info that ties a module's functions to source files: one compile unit for each file. */
final class LineTables {
    private static final String VERSION_FLAG = "Debug Info Version";

    private final Natives natives;
    private final Map<Path, Unit> units = new HashMap<>();

    private record Unit(LLVMDIBuilderRef builder, LLVMMetadataRef file) {}

    LineTables(Natives natives) {
        this.natives = natives;
    }

    void describe(LLVMValueRef function, String name, Path file, int line) {
        Unit unit = units.computeIfAbsent(file, this::open);
        try (Memory text = Memory.of(name)) {
            LLVMMetadataRef type = LLVM.LLVMDIBuilderCreateSubroutineType(
                    unit.builder(), unit.file(), new LLVMMetadataRef(), 0, LLVM.LLVMDIFlagZero);
            LLVMMetadataRef subprogram = LLVM.LLVMDIBuilderCreateFunction(
                    unit.builder(),
                    unit.file(),
                    text,
                    Memory.length(name),
                    text,
                    /* linkage name's length */ 0,
                    unit.file(),
                    line,
                    type,
                    /* local */ 0,
                    /* definition */ 1,
                    line,
                    LLVM.LLVMDIFlagZero,
                    /* optimized */ 0);
            LLVM.LLVMSetSubprogram(function, subprogram);
            LLVM.LLVMDIBuilderFinalizeSubprogram(unit.builder(), subprogram);
        }
    }

    void close() {
        for (Unit unit : units.values()) {
            LLVM.LLVMDIBuilderFinalize(unit.builder());
            LLVM.LLVMDisposeDIBuilder(unit.builder());
        }
    }

    private Unit open(Path path) {
        LLVMModuleRef module = natives.handle();
        String folder = Path.of("").toAbsolutePath().toString();
        try (Memory name = Memory.of(path.toString());
                Memory directory = Memory.of(folder);
                Memory flag = Memory.of(VERSION_FLAG);
                Memory none = Memory.of("")) {
            if (LLVM.LLVMGetModuleFlag(module, flag, VERSION_FLAG.length()) == null) {
                Value version = ConstantInt.of(natives.module.integerType(32), LLVM.LLVMDebugMetadataVersion());
                LLVM.LLVMAddModuleFlag(
                        module,
                        LLVM.LLVMModuleFlagBehaviorWarning,
                        flag,
                        VERSION_FLAG.length(),
                        LLVM.LLVMValueAsMetadata(version.ref()));
            }
            LLVMDIBuilderRef builder = LLVM.LLVMCreateDIBuilder(module);
            LLVMMetadataRef file = LLVM.LLVMDIBuilderCreateFile(
                    builder, name, Memory.length(path.toString()), directory, Memory.length(folder));
            // Debuggers know no language of ours, and assume least about C.
            int language = LLVM.LLVMDWARFSourceLanguageC;
            int kind = LLVM.LLVMDWARFEmissionFull;
            LLVM.LLVMDIBuilderCreateCompileUnit(
                    builder, language, file, none, 0, 0, none, 0, 0, none, 0, kind, 0, 0, 0, none, 0, none, 0);
            return new Unit(builder, file);
        }
    }
}
