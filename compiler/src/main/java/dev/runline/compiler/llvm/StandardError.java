package dev.runline.compiler.llvm;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Writes diagnostics at once, since LLVM writes its own to the same descriptor without a buffer. */
public final class StandardError {
    private StandardError() {}

    public static void println(String line) {
        print(line, new byte[0], "\n");
    }

    /** LLVM's messages quote the input, which need not be UTF-8, so they stay bytes. */
    public static void print(String before, byte[] message, String after) {
        System.err.writeBytes(before.getBytes(UTF_8));
        System.err.writeBytes(message);
        System.err.writeBytes(after.getBytes(UTF_8));
        System.err.flush();
    }
}
