package dev.runline.compiler.opt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.llvm.StandardError;
import dev.runline.compiler.llvm.TargetMachine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads opt's input with the triple and the data layout that the command line asks for or implies. */
final class ModuleReader {
    /** Architectures that LLVM knows by name but has no back end for in this build. */
    private static final List<String> WITHOUT_BACK_END = List.of(
            "amdil",
            "amdil64",
            "arc",
            "csky",
            "dxil",
            "hsail",
            "hsail64",
            "kalimba",
            "m68k",
            "renderscript32",
            "renderscript64",
            "shave",
            "spir",
            "spir64",
            "tce",
            "tcele",
            "xtensa");

    private final String triple;
    private final String dataLayout;
    private final TargetMachine.Settings target;

    ModuleReader(Request request, TargetMachine.Settings target) throws UsageException {
        String given = request.value("mtriple");
        this.triple = given.isEmpty() ? "" : TargetMachine.normalize(given);
        this.dataLayout = request.value("data-layout");
        this.target = target;
    }

    IrModule read(IrContext context, String file) throws LlvmException {
        Source source;
        try {
            source = Source.read(file);
        } catch (LlvmException e) {
            throw new LlvmException(file + ": error: Could not open input file: " + e.text());
        }
        checkDataLayout();
        IrModule module = source.isBitcode() ? readBitcode(context, source) : readText(context, source);
        if (!triple.isEmpty()) {
            module.setTriple(triple);
        }
        return module;
    }

    /** The machine for a module's triple, or null if passes are to run without one. */
    @Nullable
    TargetMachine machineFor(IrModule module) throws LlvmException {
        String name = module.triple();
        String architecture = name.split("-", -1)[0];
        if (architecture.isEmpty() || architecture.equals("unknown")) {
            return null;
        }
        TargetMachine machine = TargetMachine.create(name, target).orElse(null);
        if (machine == null) {
            boolean versioned = architecture.startsWith("dxilv") || architecture.startsWith("kalimba");
            if (!versioned && !WITHOUT_BACK_END.contains(architecture)) {
                throw new LlvmException("unrecognized architecture '" + architecture + "' provided.");
            }
            StandardError.println(
                    "opt: WARNING: failed to create target machine for '" + name + "': " + noTarget(name));
        }
        return machine;
    }

    private IrModule readBitcode(IrContext context, Source source) throws LlvmException {
        IrModule module = context.parse(source);
        String layout = layoutFor(module.triple(), module.dataLayout());
        if (!layout.isEmpty()) {
            module.setDataLayout(layout);
        }
        return module;
    }

    private IrModule readText(IrContext context, Source source) throws LlvmException {
        TextHeader header = new TextHeader(source.bytes());
        String layout = layoutFor(header.triple(), header.dataLayout());
        if (layout.isEmpty()) {
            return context.parse(source);
        }
        try {
            return context.parse(new Source(source.name(), header.withDataLayout(layout)));
        } catch (LlvmException e) {
            if (e.text().contains(TextHeader.definition(layout))) {
                // The error quotes the line that we added to. The user's own text gives it as they wrote it.
                parseAndDrop(source);
            }
            throw e;
        }
    }

    /** The layout to use in place of the module's own, or the empty string to keep that. */
    private String layoutFor(String moduleTriple, String moduleLayout) {
        String name = triple.isEmpty() ? moduleTriple : triple;
        if (!dataLayout.isEmpty() || !moduleLayout.isEmpty() || name.isEmpty()) {
            return dataLayout;
        }
        try (TargetMachine machine = TargetMachine.create(name, target).orElse(null)) {
            if (machine != null) {
                return machine.dataLayout();
            }
        }
        StandardError.println("opt: warning: failed to infer data layout: " + noTarget(name));
        return "";
    }

    /** The parser is the one part of the C API that survives a malformed layout. */
    private void checkDataLayout() throws LlvmException {
        if (dataLayout.isEmpty()) {
            return;
        }
        try {
            parseAndDrop(new Source("", TextHeader.definition(dataLayout).getBytes(UTF_8)));
        } catch (LlvmException e) {
            String line = e.text().split("\n", -1)[0];
            throw new LlvmException("<unknown>:0: " + line.substring(Math.max(0, line.indexOf("error: "))));
        }
    }

    private static void parseAndDrop(Source source) throws LlvmException {
        try (IrContext scratch = new IrContext()) {
            scratch.parse(source);
        }
    }

    private static String noTarget(String triple) {
        return "unable to get target for '" + triple + "', see --version and --triple.";
    }
}
