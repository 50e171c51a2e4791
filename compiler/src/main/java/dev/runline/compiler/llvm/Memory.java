package dev.runline.compiler.llvm;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.SizeTPointer;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** Native memory at an address. Closing it frees it, so close only what {@link #allocate} or {@link #of} gave. */
public final class Memory extends BytePointer {
    /** The empty C string, never to be closed. */
    public static final Memory EMPTY = of("");

    Memory(long address) {
        this.address = address;
    }

    /** Zeroed memory. */
    public static Memory allocate(long size) {
        Pointer block = Pointer.calloc(1, size);
        if (block == null) {
            throw new OutOfMemoryError("cannot allocate " + size + " bytes of native memory");
        }
        return new Memory(block.address());
    }

    /** A C string. JavaCPP's own conversion of strings depends on the default charset. */
    public static Memory of(String text) {
        return of(text.getBytes(UTF_8));
    }

    static Memory of(byte[] bytes) {
        Memory memory = allocate(bytes.length + 1L);
        memory.put(bytes, 0, bytes.length);
        return memory;
    }

    /** The length that goes with {@link #of(String)} in a StringRef. */
    public static int length(String text) {
        return text.getBytes(UTF_8).length;
    }

    static byte[] bytes(BytePointer cString) {
        return bytes(cString, BytePointer.strlen(cString));
    }

    static byte[] bytes(BytePointer start, long length) {
        byte[] bytes = new byte[Math.toIntExact(length)];
        if (length > 0) {
            start.get(bytes);
        }
        return bytes;
    }

    public static String nameOf(LLVMValueRef value) {
        try (Memory length = allocate(Long.BYTES)) {
            BytePointer text = LLVM.LLVMGetValueName2(value, new SizeTPointer(length));
            return new String(bytes(text, length.getLong(0)), UTF_8);
        }
    }

    /** As {@link #takeMessage}, decoded. */
    public static String takeString(BytePointer message) {
        return new String(takeMessage(message), UTF_8);
    }

    static String string(BytePointer cString) {
        return new String(bytes(cString), UTF_8);
    }

    /** Copies and frees a string that the C API handed over. */
    static byte[] takeMessage(BytePointer message) {
        byte[] bytes = bytes(message);
        LLVM.LLVMDisposeMessage(message);
        return bytes;
    }

    @Override
    public void close() {
        Pointer.free(this);
        address = 0;
    }
}
