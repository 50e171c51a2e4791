package dev.runline.harness.run.affected.code;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.files.Hash64;

/**
 * Finds where an x86-64 instruction ends, and its operand that counts from there. Relocations alone do not tell: an
 * assembler leaves none for a call within one section, and an addend does not say how many bytes follow its field.
 */
final class Instruction {
    /**
     * What follows each opcode. M: a ModRM operand; B and Z: that and an immediate of 1 and 4 bytes; F and G: the same,
     * but only for TEST. 1, 2, 3 and z: an immediate of that size, or of 4; v: of 4 or 8; a: an address. r and R: a
     * branch's distance of 1 and 4 bytes. p: a prefix; w: REX; e: another table; V: VEX or EVEX; x: invalid.
     */
    private static final String ONE_BYTE = "MMMM1zxxMMMM1zxe" + "MMMM1zxxMMMM1zxx" + "MMMM1zpxMMMM1zpx"
            + "MMMM1zpxMMMM1zpx" + "wwwwwwwwwwwwwwww" + "................" + "xxVMppppzZ1B...." + "rrrrrrrrrrrrrrrr"
            + "BZxBMMMMMMMMMMMM" + "..........x....." + "aaaa....1z......" + "11111111vvvvvvvv" + "BB2.VVBZ3.2..1x."
            + "MMMMxxx.MMMMMMMM" + "rrrr1111RRxr...." + "p.pp..FG......MM";

    private static final String TWO_BYTES = "MMMMx.....x.xM.B" + "MMMMMMMMMMMMMMMM" + "MMMMxxxxMMMMMMMM"
            + "......x.exexxxxx" + "MMMMMMMMMMMMMMMM" + "MMMMMMMMMMMMMMMM" + "MMMMMMMMMMMMMMMM" + "BBBBMMM.MMxxMMMM"
            + "RRRRRRRRRRRRRRRR" + "MMMMMMMMMMMMMMMM" + "...MBMxx...MBMMM" + "MMMMMMMMMMBMMMMM" + "MMBMBBBM........"
            + "MMMMMMMMMMMMMMMM" + "MMMMMMMMMMMMMMMM" + "MMMMMMMMMMMMMMMM";

    private static final byte[] FIRST = ONE_BYTE.getBytes(UTF_8);
    private static final byte[] SECOND = TWO_BYTES.getBytes(UTF_8);
    private static final int MAX_LENGTH = 15;
    private static final int LEA = 0x8D;

    private final byte[] code;

    int end;

    /** The place of the operand that counts from {@link #end}, or -1. */
    int relative;

    int relativeWidth;

    /** The place of a displacement that is added to a register, or -1. */
    int displacement;

    /** Whether it computes its operand's address, and does not use what is there. */
    boolean takesAddress;

    /** Whether it is one that linkers and assemblers put between functions. */
    boolean isPadding;

    /** Whether a function may end with it: a return, a jump, a trap, or a call that is not to return. */
    boolean mayBeLast;

    Instruction(byte[] code) {
        this.code = code;
    }

    /** Returns false if the bytes are no instruction. */
    boolean decode(int start) {
        byte[] bytes = code;
        int at = start;
        int word = 4;
        boolean wide = false;
        int opcode = bytes[at++] & 0xFF;
        int form = FIRST[opcode];
        while ((form == 'p' || form == 'w') && at - start < MAX_LENGTH) {
            word = opcode == 0x66 ? 2 : word;
            wide = form == 'w' && (opcode & 8) != 0;
            opcode = bytes[at++] & 0xFF;
            form = FIRST[opcode];
        }
        word = wide ? 4 : word;
        relative = -1;
        displacement = -1;
        takesAddress = opcode == LEA;
        isPadding = opcode == 0xCC || opcode == 0x90 || (opcode == 0x0F && bytes[at] == 0x1F);
        mayBeLast = switch (opcode) {
            case 0xC2, 0xC3, 0xE8, 0xE9, 0xEB, 0xF4 -> true;
            case 0xFF -> (bytes[at] & 0x38) == 0x20 || (bytes[at] & 0x38) == 0x10;
            case 0x0F -> bytes[at] == 0x0B || bytes[at] == (byte) 0xB9;
            default -> false;
        };
        if (form == 'e') {
            opcode = bytes[at++] & 0xFF;
            form = SECOND[opcode];
            if (form == 'e') {
                form = opcode == 0x38 ? 'M' : 'B';
                at++;
            }
        } else if (form == 'V') {
            int table = opcode == 0xC5 ? 1 : bytes[at] & (opcode == 0xC4 ? 0x1F : 7);
            at += opcode == 0xC5 ? 1 : opcode == 0xC4 ? 2 : 3;
            form = vectorForm(table, bytes[at++] & 0xFF);
        }
        switch (form) {
            case '.' -> end = at;
            case 'M' -> end = afterOperand(at);
            case 'B' -> end = afterOperand(at) + 1;
            case 'Z' -> end = afterOperand(at) + word;
            case 'F', 'G' -> end = afterOperand(at) + ((bytes[at] & 0x30) != 0 ? 0 : form == 'F' ? 1 : word);
            case '1', '2', '3' -> end = at + form - '0';
            case 'z' -> end = at + word;
            case 'v' -> end = at + (wide ? 8 : word);
            case 'a' -> end = at + 8;
            case 'r', 'R' -> {
                relative = at;
                relativeWidth = form == 'r' ? 1 : 4;
                end = at + relativeWidth;
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private static int vectorForm(int table, int opcode) {
        return switch (table) {
            case 1 -> SECOND[opcode] == 'B' || opcode == 0x77 ? SECOND[opcode] : 'M';
            case 2, 5, 6 -> 'M';
            case 3 -> 'B';
            default -> 'x';
        };
    }

    private int afterOperand(int modRm) {
        int mode = (code[modRm] >> 6) & 3;
        int base = code[modRm] & 7;
        int at = modRm + 1;
        if (mode == 3) {
            return at;
        } else if (mode == 0 && base == 5) {
            relative = at;
            relativeWidth = 4;
            return at + 4;
        } else if (base == 4) {
            base = code[at++] & 7;
        }
        if (mode == 2 || (mode == 0 && base == 5)) {
            displacement = at;
            return at + 4;
        }
        return at + mode;
    }

    /** The address that the relative operand gives. */
    long target() {
        return (long) end + (relativeWidth == 1 ? code[relative] : Hash64.intAt(code, relative));
    }
}
