package dev.runline.harness.run.affected.code;

/**
 * An address in the file's code or data.
 *
 * @param section that of the target; 0 if the target is in no part, and {@code detail} says all that there is to say
 * @param exact whether {@code target} is that of a symbol. Otherwise it is a sum, in which a compiler may have put an
 *     offset that leads out of the object that it means
 * @param detail a hash of its type, and of the offset from the symbol or the name of an outside one
 */
record Reference(int place, int section, int target, boolean exact, Use use, long detail) {
    enum Use {
        /** A branch, or one load or store. */
        DIRECT,
        /** A pointer, from which the program may go on. */
        ADDRESS,
        /** Added to a register, in code that is not position-independent: {@code table[i - 1000]}. */
        INDEXED,
        /** An entry that counts from the start of its table, or perhaps from itself. */
        ENTRY,
        /** Not meant at all, as far as can be told: it is where a pointer to the end of another object lands. */
        BEYOND
    }
}
