package dev.runline.harness.run.affected.code;

import java.util.regex.Pattern;

/** A section's header. The addresses of a file that is fit to be compared are below 2 GB. */
record Section(String name, int type, long flags, int start, int end, long offset, int link, int info) {
    static final int SYMTAB = 2;
    static final int RELA = 4;
    static final int DYNAMIC = 6;
    static final int NOBITS = 8;
    static final int DYNSYM = 11;

    /** These are full of addresses. What matters in them is read by {@link LoaderTables} and {@link UnwindTables}. */
    private static final Pattern LINKERS = Pattern.compile(
            "\\.(i?got.*|i?plt.*|rel[ar]\\..*|dyn(sym|str|amic)|(gnu\\.)?hash|gnu\\.version.*|eh_frame(_hdr)?|sframe"
                    + "|note\\.gnu\\.build-id|relro_padding)");

    private static final Pattern ORDINARY =
            Pattern.compile("\\.(l?rodata|l?data|l?bss|(data|bss)\\.rel\\.ro|gcc_except_table)");

    enum Role {
        /** Not loaded, or made by the linker. */
        NONE,
        CODE,
        /** Holds objects that have nothing to do with each other. */
        DATA,
        /** May be walked from end to end, as the list of constructors is. */
        WHOLE
    }

    boolean isLoaded() {
        return (flags & 2) != 0;
    }

    boolean isThreadLocal() {
        return (flags & 0x400) != 0;
    }

    Role role() {
        if (!isLoaded() || start == end || LINKERS.matcher(name).matches()) {
            return Role.NONE;
        }
        return (flags & 4) != 0 ? Role.CODE : ORDINARY.matcher(name).matches() ? Role.DATA : Role.WHOLE;
    }

    boolean holds(long address) {
        return address >= start && address < end;
    }
}
