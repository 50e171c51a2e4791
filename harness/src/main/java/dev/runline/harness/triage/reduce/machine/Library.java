package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.IrType;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The functions outside the module that a test may keep calling, since all that they do is known. */
class Library {
    private static final Pattern KNOWN = Pattern.compile("llvm\\..*|malloc|calloc|_Zn[wa]m|strlen|mem(cpy|move|set)");
    static final IrType BYTE = IrType.integer(8);

    final Memory memory;

    Library(Memory memory) {
        this.memory = memory;
    }

    static boolean isKnown(String name) {
        return KNOWN.matcher(name).matches();
    }

    /** Null for one that it does not have. */
    Computations.@Nullable Code function(String name) {
        return switch (name.replaceFirst(
                "^llvm\\.(mem[a-z]+|lifetime\\.[a-z]+|stack[a-z]+|experimental\\.noalias).*", "$1")) {
            case "malloc", "_Znwm", "_Znam" -> in -> allocate(Values.defined(in[0]));
            case "calloc" ->
                in -> {
                    long size = Values.defined(in[0]) * Values.defined(in[1]);
                    long address = allocate(size);
                    memory.fill(address, 0, size);
                    return address;
                };
            case "memcpy", "memmove" ->
                in -> {
                    long distance = Math.abs(Values.defined(in[0]) - Values.defined(in[1]));
                    if (name.contains("cpy") && distance != 0 && distance < Values.defined(in[2])) {
                        throw new UndefinedBehaviour("copies between places that overlap");
                    }
                    memory.copy((Long) in[0], (Long) in[1], Values.defined(in[2]));
                    return in[0];
                };
            case "memset" ->
                in -> {
                    memory.fill(Values.defined(in[0]), Values.defined(in[1]), Values.defined(in[2]));
                    return in[0];
                };
            case "strlen" -> in -> (long) string(in[0]).length();
            case "lifetime.start", "lifetime.end" ->
                in -> {
                    Memory.Allocation slot = memory.owner(Values.defined(in[in.length - 1]));
                    if (slot != null) {
                        memory.mark(slot, 0, slot.bytes.length, false);
                    }
                    return 0L;
                };
            case "llvm.assume" ->
                in -> {
                    if (Values.defined(in[0]) == 0) {
                        throw new UndefinedBehaviour("assumes what is false");
                    }
                    return 0L;
                };
            case "stacksave", "stackrestore", "experimental.noalias" -> in -> 0L;
            default -> null;
        };
    }

    long allocate(long size) {
        return memory.allocate("", size, 16).address;
    }

    /** With a character for each byte. */
    String string(Object address) {
        var text = new StringBuilder();
        for (long at = Values.defined(address); ; at++) {
            long c = Values.defined(memory.load(at, BYTE, 1));
            if (c == 0) {
                return text.toString();
            }
            text.append((char) c);
        }
    }
}
