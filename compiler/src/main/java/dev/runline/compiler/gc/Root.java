package dev.runline.compiler.gc;

import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.Global;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Value;

/** What can keep an object alive. */
sealed interface Root {
    /** An instruction or an argument. */
    record InValue(Value value) implements Root {
        @Override
        public String toString() {
            return label(value);
        }
    }

    /** One reference in a stack slot, so many bytes from its start. */
    record InSlot(Value slot, long offset) implements Root {
        void store(Builder builder, Value reference) {
            Module module = slot.module();
            Value distance = ConstantInt.of(module.integerType(64), offset);
            builder.store(reference, offset == 0 ? slot : builder.element(module.integerType(8), slot, distance));
        }

        @Override
        public String toString() {
            return label(slot) + "+" + offset;
        }
    }

    /** As the IR names it, which for a value without a name only the printer knows. */
    static String label(Value value) {
        if (!value.name().isEmpty()) {
            return (value instanceof Global ? "@" : "%") + value.name();
        }
        String text = value.toString();
        return value instanceof Instruction
                ? text.substring(0, text.indexOf(' '))
                : text.substring(text.lastIndexOf(' ') + 1);
    }
}
