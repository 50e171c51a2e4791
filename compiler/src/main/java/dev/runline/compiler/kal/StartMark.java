package dev.runline.compiler.kal;

import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.NativeFunction;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Tells whoever times kal when the program starts, so that the JVM's start and the compilation are not taken for its run.
 * The file holds three native 64-bit counts of nanoseconds: the monotonic clock, user time and system time.
 */
final class StartMark {
    private static final String VARIABLE = "RUNLINE_JIT_MARK";
    private static final int RUSAGE_SELF = 0;
    private static final int RUSAGE_BYTES = 144;

    private StartMark() {}

    static void write() {
        String file = System.getenv(VARIABLE);
        if (file == null) {
            return;
        }
        ByteBuffer mark = ByteBuffer.allocate(3 * Long.BYTES).order(ByteOrder.nativeOrder());
        try (var out = new FileOutputStream(file);
                Memory usage = Memory.allocate(RUSAGE_BYTES)) {
            NativeFunction.named("getrusage").call(RUSAGE_SELF, usage.address());
            mark.putLong(System.nanoTime()).putLong(nanos(usage, 0)).putLong(nanos(usage, 2 * Long.BYTES));
            out.write(mark.array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Of a {@code struct timeval}. */
    private static long nanos(Memory usage, int at) {
        return usage.getLong(at) * 1_000_000_000 + usage.getLong(at + Long.BYTES) * 1000;
    }
}
