package dev.runline.compiler.llvm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.toolchain.Toolchain;
import dev.runline.compiler.toolchain.ToolchainException;
import java.nio.file.Path;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.llvm.LLVM.LLVMFatalErrorHandler;
import org.bytedeco.llvm.global.LLVM;

/** Loads LLVM, and holds what belongs to the whole process. */
public final class Llvm {
    private static boolean loaded;

    private Llvm() {}

    /** Call this before anything else in the package, and before any class of bytedeco's is initialized. */
    public static synchronized void load() {
        if (loaded) {
            return;
        }
        Path library = Toolchain.ofThisProcess().jniLibrary();
        // JavaCPP's own loader would search every jar and keep a second copy of LLVM in the home folder.
        System.setProperty("org.bytedeco.javacpp.loadLibraries", "false");
        // We free all native memory ourselves, so its collector thread and its checks of /proc have no use.
        System.setProperty("org.bytedeco.javacpp.noPointerGC", "true");
        System.setProperty("org.bytedeco.javacpp.maxPhysicalBytes", "0");
        try {
            System.load(library.toString());
        } catch (UnsatisfiedLinkError e) {
            throw new ToolchainException(
                    "cannot load the embedded LLVM: " + e.getMessage()
                            + "; delete the cache folder, or set RUNLINE_CACHE to one that allows execution",
                    e);
        }
        FatalErrors.install();
        loaded = true;
    }

    /** Prints what {@code --version} prints, on descriptor 1. */
    public static void printVersion() {
        NativeFunction.named("_ZN4llvm2cl19PrintVersionMessageEv").call();
        Output.flushStandardStreams();
        System.out.writeBytes(("  Default target: " + TargetMachine.defaultTriple() + "\n  Host CPU: "
                        + TargetMachine.hostCpu() + "\n")
                .getBytes(UTF_8));
        System.out.flush();
    }

    /** Whether descriptor 1 or 2 is a terminal, where LLVM's tools use colour and withhold bitcode. */
    public static boolean writesToTerminal() {
        NativeFunction isatty = NativeFunction.named("isatty");
        return isatty.call(1) != 0 || isatty.call(2) != 0;
    }

    public static boolean readsFromTerminal() {
        return NativeFunction.named("isatty").call(0) != 0;
    }

    /** Ends this process by a signal, whatever the JVM would make of it. */
    public static void raise(int signal) {
        NativeFunction.named("signal").call(signal, 0);
        NativeFunction.named("raise").call(signal);
    }

    /** Once the handler returns, LLVM exits with 1 or aborts, as the error demands. */
    private static final class FatalErrors extends LLVMFatalErrorHandler {
        private static final FatalErrors HANDLER = new FatalErrors();

        static void install() {
            LLVM.LLVMInstallFatalErrorHandler(HANDLER);
        }

        @Override
        public void call(BytePointer reason) {
            StandardError.print("LLVM ERROR: ", Memory.bytes(reason), "\n");
            Output.discardUnfinished();
        }
    }
}
