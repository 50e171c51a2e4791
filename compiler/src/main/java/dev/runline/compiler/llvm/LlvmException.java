package dev.runline.compiler.llvm;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.llvm.LLVM.LLVMErrorRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/** An error that LLVM reported and survived. */
public final class LlvmException extends Exception {
    private final byte[] text;

    LlvmException(byte[] text) {
        super(new String(text, UTF_8), null, false, false);
        this.text = text;
    }

    public LlvmException(String text) {
        this(text.getBytes(UTF_8));
    }

    /** Consumes an error of the C API, and throws unless it is the null that means success. */
    static void check(@Nullable LLVMErrorRef error) throws LlvmException {
        if (error != null) {
            BytePointer message = LLVM.LLVMGetErrorMessage(error);
            byte[] text = Memory.bytes(message);
            LLVM.LLVMDisposeErrorMessage(message);
            throw new LlvmException(text);
        }
    }

    /** LLVM's words, decoded as UTF-8. */
    public String text() {
        return new String(text, UTF_8);
    }

    /** Prints LLVM's words, byte for byte and ending in a newline, on standard error. */
    public void print(String prefix) {
        StandardError.print(prefix, text, text.length > 0 && text[text.length - 1] == '\n' ? "" : "\n");
    }
}
