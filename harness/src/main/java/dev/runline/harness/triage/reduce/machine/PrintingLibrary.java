package dev.runline.harness.triage.reduce.machine;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lets an exact run of a whole program get past its printing, which must not be of what was never set. */
final class PrintingLibrary extends Library {
    PrintingLibrary(Memory memory) {
        super(memory);
    }

    @Override
    Computations.@Nullable Code function(String name) {
        if (!name.matches("f?printf|f?puts|putchar|f?putc|fflush|free|setitimer")) {
            return super.function(name);
        }
        return in -> {
            Stream.of(in).forEach(Values::defined);
            Memory.Allocation freed = name.equals("free") ? memory.owner((Long) in[0]) : null;
            if (freed != null) {
                memory.free(freed);
            }
            return 0L;
        };
    }
}
