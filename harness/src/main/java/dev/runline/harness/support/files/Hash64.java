package dev.runline.harness.support.files;

import dev.runline.harness.support.text.Utf8;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** A quick hash for noticing accidental changes. SHA-256 would take seconds for a compiler, in a JVM that has just begun. */
public final class Hash64 {
    private static final int CHUNK = 1 << 20;

    private Hash64() {}

    /** For each {@code hash} no two values give the same result, and the other way round. */
    public static long of(long hash, long value) {
        long mixed = (hash * 0x9E3779B97F4A7C15L + value + 1) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 32)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 29);
    }

    public static long of(String text) {
        return of(0, Utf8.encode(text));
    }

    public static long of(long hash, byte[] bytes) {
        return of(hash, bytes, bytes.length);
    }

    /** The processor computes both sums, and their polynomials differ. */
    private static long of(long hash, byte[] bytes, int size) {
        var one = new CRC32();
        var other = new CRC32C();
        one.update(bytes, 0, size);
        other.update(bytes, 0, size);
        return of(of(hash, size), one.getValue() << 32 | other.getValue());
    }

    public static long ofFile(File file) throws IOException {
        long hash = 0;
        try (var in = new FileInputStream(file)) {
            byte[] chunk = new byte[(int) Math.min(CHUNK, file.length() + 1)];
            for (int size; (size = in.readNBytes(chunk, 0, chunk.length)) > 0; ) {
                hash = of(hash, chunk, size);
            }
        }
        return hash;
    }
}
