package dev.runline.compiler.tools;

import dev.runline.compiler.llvm.Source;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** What a bitcode file holds, read from its block structure alone. */
final class BitcodeOutline {
    private static final int WRAPPER_OFFSET_FIELD = 8;

    // Numbers from LLVM's bitcode format.
    private static final int END_BLOCK = 0;
    private static final int ENTER_BLOCK = 1;
    private static final int DEFINE_ABBREVIATION = 2;
    private static final int PLAIN_RECORD = 3;
    private static final int MODULE_BLOCK = 8;
    private static final int IDENTIFICATION_BLOCK = 13;
    private static final int TYPE_BLOCK = 17;
    private static final int THIN_SUMMARY_BLOCK = 20;
    private static final int FULL_SUMMARY_BLOCK = 24;
    private static final int MODULE_ASSEMBLY = 4;
    private static final int OPAQUE_TYPE = 6;
    private static final int NAMED_STRUCT = 20;
    private static final int PRODUCER = 1;
    private static final int LITERAL = 0;
    private static final int FIXED = 1;
    private static final int VARIABLE = 2;
    private static final int ARRAY = 3;
    private static final int CHARACTER = 4;

    private static final String SIX_BIT_CHARACTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._";

    private final byte[] bytes;
    private final StringBuilder producer = new StringBuilder();
    private long position;
    private int modules;
    private boolean summary;
    private boolean moduleAssembly;
    private boolean namedTypes;

    private record Operand(int encoding, long value) {}

    /** The file is malformed, or uses a part of the format that LLVM's writer does not use in these blocks. */
    private static final class Unreadable extends Exception {}

    private BitcodeOutline(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Empty unless the source is well-formed bitcode with exactly one module. */
    static Optional<BitcodeOutline> of(Source source) {
        BitcodeOutline outline = new BitcodeOutline(source.bytes());
        try {
            return source.isBitcode() && outline.readFile(MODULE_BLOCK) == 1 ? Optional.of(outline) : Optional.empty();
        } catch (Unreadable e) {
            return Optional.empty();
        }
    }

    /** What wrote the bitcode, such as "LLVM20.1.7"; empty if it does not say. */
    static String producer(Source bitcode) {
        BitcodeOutline outline = new BitcodeOutline(bitcode.bytes());
        try {
            outline.readFile(IDENTIFICATION_BLOCK);
            return outline.producer.toString();
        } catch (Unreadable e) {
            return "";
        }
    }

    boolean hasSummary() {
        return summary;
    }

    boolean hasModuleAssembly() {
        return moduleAssembly;
    }

    boolean hasNamedTypes() {
        return namedTypes;
    }

    private int readFile(int wanted) throws Unreadable {
        long end = 8L * bytes.length;
        if (bytes[0] != 'B') {
            position = 8 * WRAPPER_OFFSET_FIELD;
            long offset = fixed(32);
            end = 8 * (offset + fixed(32));
            position = 8 * offset;
        }
        position += 32;
        while (position < end) {
            require(fixed(2) == ENTER_BLOCK);
            readBlock(wanted);
        }
        return modules;
    }

    /** Reads the block's records if it is the wanted one, and skips it otherwise. */
    private void readBlock(int wanted) throws Unreadable {
        long block = variable(8);
        long width = variable(4);
        align();
        long length = 32 * fixed(32);
        long end = position + length;
        require(end <= 8L * bytes.length);
        summary |= block == THIN_SUMMARY_BLOCK || block == FULL_SUMMARY_BLOCK;
        if (block == wanted) {
            modules += wanted == MODULE_BLOCK ? 1 : 0;
            readRecords(wanted, width);
            require(position == end);
        }
        position = end;
    }

    private void readRecords(int block, long width) throws Unreadable {
        List<List<Operand>> abbreviations = new ArrayList<>();
        for (long id = fixed(width); id != END_BLOCK; id = fixed(width)) {
            if (id == ENTER_BLOCK) {
                require(block == MODULE_BLOCK);
                readBlock(TYPE_BLOCK);
            } else if (id == DEFINE_ABBREVIATION) {
                abbreviations.add(readAbbreviation());
            } else {
                long index = id - PLAIN_RECORD - 1;
                require(index < abbreviations.size());
                long code =
                        id == PLAIN_RECORD ? readPlainRecord(block) : readRecord(block, abbreviations.get((int) index));
                moduleAssembly |= block == MODULE_BLOCK && code == MODULE_ASSEMBLY;
                namedTypes |= block == TYPE_BLOCK && (code == OPAQUE_TYPE || code == NAMED_STRUCT);
            }
        }
        align();
    }

    private List<Operand> readAbbreviation() throws Unreadable {
        List<Operand> operands = new ArrayList<>();
        for (long count = variable(5); count > 0; count--) {
            if (fixed(1) == 1) {
                operands.add(new Operand(LITERAL, variable(8)));
            } else {
                int encoding = (int) fixed(3);
                require(encoding >= FIXED && encoding <= CHARACTER);
                operands.add(new Operand(encoding, encoding <= VARIABLE ? variable(5) : 0));
            }
        }
        require(!operands.isEmpty());
        return operands;
    }

    private long readPlainRecord(int block) throws Unreadable {
        long code = variable(6);
        for (long count = variable(6); count > 0; count--) {
            note(block, code, variable(6));
        }
        return code;
    }

    private long readRecord(int block, List<Operand> operands) throws Unreadable {
        Iterator<Operand> rest = operands.iterator();
        long code = scalar(rest.next());
        while (rest.hasNext()) {
            Operand operand = rest.next();
            if (operand.encoding() != ARRAY) {
                scalar(operand);
                continue;
            }
            long count = variable(6);
            require(rest.hasNext() && count <= 8L * bytes.length);
            for (Operand element = rest.next(); count > 0; count--) {
                note(block, code, scalar(element));
            }
        }
        return code;
    }

    private void note(int block, long code, long element) {
        if (block == IDENTIFICATION_BLOCK && code == PRODUCER) {
            producer.append((char) element);
        }
    }

    private long scalar(Operand operand) throws Unreadable {
        return switch (operand.encoding()) {
            case LITERAL -> operand.value();
            case FIXED -> fixed(operand.value());
            case VARIABLE -> variable(operand.value());
            case CHARACTER -> SIX_BIT_CHARACTERS.charAt((int) fixed(6));
            default -> throw new Unreadable();
        };
    }

    private long variable(long width) throws Unreadable {
        require(width >= 2);
        long more = 1L << (width - 1);
        long value = 0;
        for (long shift = 0; ; shift += width - 1) {
            long chunk = fixed(width);
            value |= (chunk & (more - 1)) << shift;
            if (chunk < more) {
                return value;
            }
        }
    }

    private long fixed(long width) throws Unreadable {
        require(width >= 0 && width <= 32 && position + width <= 8L * bytes.length);
        long value = 0;
        for (int bit = 0; bit < width; bit++, position++) {
            value |= (long) ((bytes[(int) (position >> 3)] >> (position & 7)) & 1) << bit;
        }
        return value;
    }

    private void align() {
        position = (position + 31) & ~31L;
    }

    private static void require(boolean condition) throws Unreadable {
        if (!condition) {
            throw new Unreadable();
        }
    }
}
