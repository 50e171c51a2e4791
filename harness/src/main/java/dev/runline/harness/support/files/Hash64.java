package dev.runline.harness.support.files;

import dev.runline.harness.support.text.Utf8;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;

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
        return of(hash, bytes, 0, bytes.length);
    }

    public static long of(long start, byte[] bytes, int from, int to) {
        long hash = of(start, to - from);
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            hash = of(hash, longAt(bytes, at));
        }
        long last = 0;
        for (; at < to; at++) {
            last = last << 8 | (bytes[at] & 0xFF);
        }
        return of(hash, last);
    }

    public static long ofFile(File file) throws IOException {
        long hash = 0;
        try (var in = new FileInputStream(file)) {
            byte[] chunk = new byte[(int) Math.min(CHUNK, file.length() + 1)];
            for (int size; (size = in.readNBytes(chunk, 0, chunk.length)) > 0; ) {
                hash = of(hash, chunk, 0, size);
            }
        }
        return hash;
    }

    /** Little-endian. */
    public static int intAt(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8 | (bytes[at + 2] & 0xFF) << 16 | bytes[at + 3] << 24;
    }

    /** Little-endian. */
    public static long longAt(byte[] bytes, int at) {
        return (intAt(bytes, at) & 0xFFFFFFFFL) | (long) intAt(bytes, at + 4) << 32;
    }
}
