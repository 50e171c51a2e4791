package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;

/** Reads {@code .eh_frame}, which says how an exception passes through each function. lld keeps no relocations for it. */
final class UnwindTables {
    private static final int OMITTED = 0xFF;

    /**
     * One function's entry.
     *
     * @param hash of all but its addresses
     * @param handlers the address of its table of handlers, or 0
     * @param personality the address of the routine that reads that table, or of a pointer to it, or 0
     */
    record Frame(int start, int size, long hash, int handlers, int personality) {}

    /** What several entries have in common. */
    private record Common(long hash, boolean augmented, int addressForm, int handlersForm, int personality) {}

    private final byte[] memory;
    private int at;

    private UnwindTables(byte[] memory) {
        this.memory = memory;
    }

    static List<Frame> read(LinkedFile file) throws UnfitFileException {
        Optional<Section> section = file.section(".eh_frame");
        return section.isEmpty() ? List.of() : new UnwindTables(file.memory).frames(section.get());
    }

    private List<Frame> frames(Section section) throws UnfitFileException {
        var frames = new ArrayList<Frame>();
        var commons = new HashMap<Integer, Common>();
        for (int entry = section.start(), end; entry + 8 <= section.end(); entry = end) {
            int length = Hash64.intAt(memory, entry);
            if (length < 0 || length > section.end() - entry) {
                throw unknownForm();
            }
            end = entry + 4 + length;
            int back = Hash64.intAt(memory, entry + 4);
            at = entry + 8;
            if (length > 0 && back == 0) {
                commons.put(entry, common(end));
            } else if (length > 0) {
                Common common = commons.get(entry + 4 - back);
                if (common == null) {
                    throw unknownForm();
                }
                frames.add(frame(common, end));
            }
        }
        return frames;
    }

    private Common common(int end) throws UnfitFileException {
        int start = at++;
        var letters = new StringBuilder();
        while (memory[at++] != 0) {
            letters.append((char) memory[at - 1]);
        }
        // The two alignments and the register of the return address.
        for (int i = 0; i < 3; i++) {
            skipNumber();
        }
        long hash = Hash64.of(0, memory, start, at);
        int addressForm = 0;
        int handlersForm = OMITTED;
        int personality = 0;
        for (int i = 0; i < letters.length(); i++) {
            switch (letters.charAt(i)) {
                case 'z' -> skipNumber();
                case 'R' -> addressForm = memory[at++] & 0xFF;
                case 'L' -> handlersForm = memory[at++] & 0xFF;
                case 'P' -> personality = pointer(memory[at++] & 0xFF);
                case 'S' -> {}
                default -> throw unknownForm();
            }
        }
        return new Common(rest(hash, end), letters.indexOf("z") == 0, addressForm, handlersForm, personality);
    }

    private Frame frame(Common common, int end) throws UnfitFileException {
        int start = pointer(common.addressForm());
        int size = pointer(common.addressForm() & 0xF);
        if (common.augmented()) {
            skipNumber();
        }
        int handlers = pointer(common.handlersForm());
        return new Frame(start, size, rest(Hash64.of(common.hash(), size), end), handlers, common.personality());
    }

    /** Without the padding. */
    private long rest(long hash, int limit) {
        int end = limit;
        while (end > at && memory[end - 1] == 0) {
            end--;
        }
        return Hash64.of(hash, memory, at, end);
    }

    private int pointer(int form) throws UnfitFileException {
        if (form == OMITTED) {
            return 0;
        } else if ((form & 0x60) != 0) {
            throw unknownForm();
        }
        int place = at;
        at += switch (form & 0xF) {
            case 0x3, 0xB -> 4;
            case 0x0, 0x4, 0xC -> 8;
            default -> throw unknownForm();
        };
        int value = Hash64.intAt(memory, place);
        return value != 0 && (form & 0x10) != 0 ? place + value : value;
    }

    private void skipNumber() {
        while (memory[at] < 0) {
            at++;
        }
        at++;
    }

    private static UnfitFileException unknownForm() {
        return new UnfitFileException("its .eh_frame has a form that is not known");
    }
}
