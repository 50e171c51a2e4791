package dev.runline.compiler.llvm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.llvm.LLVM.LLVMMemoryBufferRef;
import org.bytedeco.llvm.global.LLVM;

/** The bytes of an input, as text or bitcode, under the name that becomes the module's identifier. */
public final class Source {
    private static final byte[] BITCODE_MAGIC = {'B', 'C', (byte) 0xc0, (byte) 0xde};
    private static final byte[] WRAPPER_MAGIC = {(byte) 0xde, (byte) 0xc0, 0x17, 0x0b};
    private static final long MAX_SIZE = 2_000_000_000;

    private final String name;
    private final byte[] bytes;

    /** Takes the array without copying it. */
    public Source(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    /** Reads a file, or descriptor 0 for "-". The exception holds only the reason. */
    public static Source read(String file) throws LlvmException {
        LLVMMemoryBufferRef buffer = new LLVMMemoryBufferRef();
        BytePointer message = new BytePointer();
        try (Memory path = Memory.of(file)) {
            int failed = file.equals("-")
                    ? LLVM.LLVMCreateMemoryBufferWithSTDIN(buffer, message)
                    : LLVM.LLVMCreateMemoryBufferWithContentsOfFile(path, buffer, message);
            if (failed != 0) {
                throw new LlvmException(Memory.takeMessage(message));
            }
        }
        try {
            long size = LLVM.LLVMGetBufferSize(buffer);
            if (size > MAX_SIZE) {
                throw new LlvmException("File is larger than 2 GB");
            }
            byte[] bytes = new byte[(int) size];
            LLVM.LLVMGetBufferStart(buffer).get(bytes);
            return new Source(file.equals("-") ? "<stdin>" : file, bytes);
        } finally {
            LLVM.LLVMDisposeMemoryBuffer(buffer);
        }
    }

    public String name() {
        return name;
    }

    /** The content, not copied. */
    public byte[] bytes() {
        return bytes;
    }

    /** The content with a character for each byte. */
    public String latin1() {
        return new String(bytes, ISO_8859_1);
    }

    public boolean isBitcode() {
        return startsWith(BITCODE_MAGIC) || startsWith(WRAPPER_MAGIC);
    }

    /** A copy for LLVM to own. */
    LLVMMemoryBufferRef toBuffer() {
        try (Memory content = Memory.of(bytes);
                Memory identifier = Memory.of(name)) {
            return LLVM.LLVMCreateMemoryBufferWithMemoryRangeCopy(content, bytes.length, identifier);
        }
    }

    private boolean startsWith(byte[] magic) {
        return bytes.length >= magic.length && Arrays.equals(bytes, 0, magic.length, magic, 0, magic.length);
    }
}
