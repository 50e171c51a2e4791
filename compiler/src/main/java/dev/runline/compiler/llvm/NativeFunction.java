package dev.runline.compiler.llvm;

import dev.runline.compiler.toolchain.ToolchainException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.llvm.LLVM.LLVMOpInfoCallback;
import org.bytedeco.llvm.LLVM.LLVMSymbolLookupCallback;

/**
 * A function of LLVM's C++ interface or of the C library, by its symbol. The C API cannot keep use-list order, look up
 * an option or reset one, and without those our tools would differ from the real ones.
 *
 * <p>The call goes through a JavaCPP callback type whose parameters are all integers and pointers. That suits any
 * function which takes only such words and does not return a structure. A StringRef is two words, and {@code this}
 * comes first.
 */
public final class NativeFunction {
    private static final Map<String, NativeFunction> FOUND = new ConcurrentHashMap<>();

    /** JavaCPP's function objects point at a cell that holds the code's address. */
    private final Memory cell = Memory.allocate(2 * Long.BYTES);

    private final LLVMOpInfoCallback asCallback = new LLVMOpInfoCallback(cell);

    private NativeFunction(long code) {
        cell.putLong(0, code);
    }

    public static NativeFunction named(String symbol) {
        NativeFunction function = FOUND.get(symbol);
        if (function == null) {
            function = new NativeFunction(addressOf(symbol));
            FOUND.put(symbol, function);
        }
        return function;
    }

    static long addressOf(String symbol) {
        Pointer code = Loader.addressof(symbol);
        if (code == null || code.isNull()) {
            throw new ToolchainException("the embedded LLVM lacks " + symbol + "; delete the cache folder");
        }
        return code.address();
    }

    /** Calls the code at an address, which may be gone afterwards. */
    static int callAt(long code, long argument) {
        NativeFunction function = new NativeFunction(code);
        int result = function.call(argument);
        function.cell.close();
        return result;
    }

    /** Calls the virtual method in a slot of an object's table, with no arguments. */
    static int callVirtual(long object, int slot) {
        long table = new Memory(object).getLong(0);
        return callAt(new Memory(table).getLong((long) slot * Long.BYTES), object);
    }

    /** Passes up to five words, and zero for a sixth and a seventh. */
    public int call(long... arguments) {
        long[] words = Arrays.copyOf(arguments, 5);
        return asCallback.call(new Memory(words[0]), words[1], words[2], words[3], words[4], 0, null);
    }

    /** As {@link #call}, for a function that returns {@code bool}, which defines only the lowest byte. */
    public boolean test(long... arguments) {
        return (call(arguments) & 0xff) != 0;
    }

    /** Calls a function of at most two words that returns a pointer or a reference. */
    Memory pointer(long... arguments) {
        long[] words = Arrays.copyOf(arguments, 2);
        Pointer result = new LLVMSymbolLookupCallback(cell).call(new Memory(words[0]), words[1], null, 0, null);
        return new Memory(result == null ? 0 : result.address());
    }
}
