package dev.runline.compiler.llvm;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.llvm.global.LLVM;

/** Native memory at an address. Closing it frees it, so close only what {@link #allocate} or {@link #of} gave. */
final class Memory extends BytePointer {
    Memory(long address) {
        this.address = address;
    }

    /** Zeroed memory. */
    static Memory allocate(long size) {
        Pointer block = Pointer.calloc(1, size);
        if (block == null) {
            throw new OutOfMemoryError("cannot allocate " + size + " bytes of native memory");
        }
        return new Memory(block.address());
    }

    /** A C string. JavaCPP's own conversion of strings depends on the default charset. */
    static Memory of(String text) {
        return of(text.getBytes(UTF_8));
    }

    static Memory of(byte[] bytes) {
        Memory memory = allocate(bytes.length + 1L);
        memory.put(bytes, 0, bytes.length);
        return memory;
    }

    /** The length that goes with {@link #of(String)} in a StringRef. */
    static int length(String text) {
        return text.getBytes(UTF_8).length;
    }

    static byte[] bytes(BytePointer cString) {
        byte[] bytes = new byte[Math.toIntExact(BytePointer.strlen(cString))];
        cString.get(bytes);
        return bytes;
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
