package dev.runline.compiler.llvm;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A tool's output file, or descriptor 1 under the name "-". A file that was not finished is removed. */
public final class Output implements AutoCloseable {
    // The layout of llvm::raw_fd_ostream, with room to spare in its size.
    private static final int STREAM_SIZE = 256;
    private static final int BUFFER_START = 16;
    private static final int BUFFER_CURSOR = 32;
    private static final int ERROR_NUMBER = 72;

    private static final int EPIPE = 32;
    private static final int BROKEN_PIPE_STATUS = 74;

    private static @Nullable String unfinished;

    private final Memory stream;

    private Output(Memory stream) {
        this.stream = stream;
    }

    /** Creates or empties the file. The exception holds only the system's reason. */
    public static Output open(String name) throws LlvmException {
        Memory stream = Memory.allocate(STREAM_SIZE);
        Output output = new Output(stream);
        try (Memory text = Memory.of(name);
                Memory errorCode = Memory.allocate(2 * Long.BYTES)) {
            NativeFunction.named("_ZN4llvm14raw_fd_ostreamC1ENS_9StringRefERSt10error_code")
                    .call(stream.address(), text.address(), Memory.length(name), errorCode.address());
            if (errorCode.getInt(0) != 0) {
                output.close();
                throw new LlvmException(describe(errorCode.getInt(0)));
            }
        }
        unfinished = name.equals("-") ? null : name;
        return output;
    }

    /** If this is a terminal, prints LLVM's warning against writing bitcode there and returns true. */
    public boolean refusesBitcode() {
        return NativeFunction.named("_ZN4llvm27CheckBitcodeOutputToConsoleERNS_11raw_ostreamE")
                .test(stream.address());
    }

    public boolean isTerminal() {
        return NativeFunction.named("_ZNK4llvm14raw_fd_ostream12is_displayedEv").test(stream.address());
    }

    public void writeBytes(byte[] bytes) {
        try (Memory content = Memory.of(bytes)) {
            NativeFunction.named("_ZN4llvm11raw_ostream5writeEPKcm")
                    .call(stream.address(), content.address(), bytes.length);
        }
    }

    public void writeText(IrModule module, boolean useListOrder) {
        prepare(module);
        NativeFunction.named("_ZNK4llvm6Module5printERNS_11raw_ostreamEPNS_24AssemblyAnnotationWriterEbb")
                .call(module.address(), stream.address(), 0, useListOrder ? 1 : 0, 0);
    }

    public void writeBitcode(IrModule module, boolean useListOrder, boolean hash) {
        prepare(module);
        NativeFunction.named(
                        "_ZN4llvm18WriteBitcodeToFileERKNS_6ModuleERNS_11raw_ostreamEbPKNS_18ModuleSummaryIndexEbPSt5arrayIjLm5EE")
                .call(module.address(), stream.address(), useListOrder ? 1 : 0, 0, hash ? 1 : 0);
    }

    /** Keeps the file, and returns the status that LLVM's tools end with after writing it. */
    public int finish() {
        int error = flush(stream);
        if (error == 0) {
            unfinished = null;
            return 0;
        }
        if (error == EPIPE) {
            return BROKEN_PIPE_STATUS;
        }
        StandardError.println("LLVM ERROR: IO failure on output stream: " + describe(error));
        return 1;
    }

    @Override
    public void close() {
        flush(stream);
        NativeFunction.named("_ZN4llvm14raw_fd_ostreamD1Ev").call(stream.address());
        stream.close();
        discardUnfinished();
    }

    /** Flushes LLVM's own streams on descriptors 1 and 2, and forgets their errors, for the next command's sake. */
    public static void flushStandardStreams() {
        flush(standardOutput());
        flush(standardError());
    }

    static Memory standardOutput() {
        return Standard.OUTPUT;
    }

    static Memory standardError() {
        return Standard.ERROR;
    }

    static void discardUnfinished() {
        String name = unfinished;
        unfinished = null;
        if (name != null && new File(name).isFile() && !Files.isSymbolicLink(Path.of(name))) {
            try (Memory text = Memory.of(name)) {
                NativeFunction.named("unlink").call(text.address());
            }
        }
    }

    private static void prepare(IrModule module) {
        // What a pass printed comes before the module.
        flushStandardStreams();
        NativeFunction.named("_ZN4llvm6Module32removeDebugIntrinsicDeclarationsEv")
                .call(module.address());
    }

    /** Returns the stream's error number and clears it: LLVM ends the process when it destroys a failed stream. */
    private static int flush(Memory stream) {
        if (stream.getLong(BUFFER_CURSOR) != stream.getLong(BUFFER_START)) {
            NativeFunction.named("_ZN4llvm11raw_ostream14flush_nonemptyEv").call(stream.address());
        }
        int error = stream.getInt(ERROR_NUMBER);
        stream.putInt(ERROR_NUMBER, 0);
        return error;
    }

    private static String describe(int errorNumber) {
        return Memory.string(NativeFunction.named("strerror").pointer(errorNumber));
    }

    /** LLVM's own streams, found on first use. */
    private static final class Standard {
        static final Memory OUTPUT = NativeFunction.named("_ZN4llvm4outsEv").pointer(0);
        static final Memory ERROR = NativeFunction.named("_ZN4llvm4errsEv").pointer(0);
    }
}
