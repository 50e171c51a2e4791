package dev.runline.harness.run.affected;

import dev.runline.harness.process.FileStatus;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Holds a record against the files as they are in one run. Each input is looked at once. For any thread. */
final class RecordCheck {
    private final InputRecord record;
    private final FileStates files;
    private final InputRecord.Slot[] slots;
    private final Map<String, FileStatus> statuses = new ConcurrentHashMap<>();
    private final Map<Integer, String> changes = new ConcurrentHashMap<>();

    /** Written without a lock: at worst a bit is lost, and an input is looked at twice. */
    private final long[] holds;

    RecordCheck(InputRecord record, FileStates files) {
        this.record = record;
        this.files = files;
        this.slots = record.slots();
        this.holds = new long[slots.length / Long.SIZE + 1];
        for (InputRecord.Slot slot : slots) {
            files.learn(slot);
        }
        markSharedFiles();
    }

    InputRecord record() {
        return record;
    }

    /** What one test writes and another reads may change during the run, and is missing if the first is left out. */
    private void markSharedFiles() {
        var writers = new HashMap<String, Integer>();
        for (int id = 0; id < slots.length; id++) {
            if (slots[id].input.kind() == Input.Kind.OUTPUT) {
                writers.put(slots[id].input.path(), id);
            }
        }
        BitSet used = null;
        for (int id = 0; id < slots.length; id++) {
            Input input = slots[id].input;
            Integer writer = input.kind() == Input.Kind.CONTENT || input.kind() == Input.Kind.PART
                    ? writers.get(input.path())
                    : null;
            if (writer != null) {
                used = used == null ? record.used() : used;
                if (used.get(id) && used.get(writer)) {
                    String reason = "one test writes " + input.path() + " and another reads it";
                    changes.put(id, reason);
                    changes.put(writer, reason);
                }
            }
        }
    }

    /** The first of the inputs that no longer holds, in words. */
    Optional<String> change(IdSet inputs) {
        String[] found = {""};
        boolean unchanged = inputs.allRuns((start, end) -> {
            if (end > slots.length) {
                // The test is in the run twice.
                found[0] = "it has only just been recorded";
            }
            for (int id = start; found[0].isEmpty() && (id = nextUnknown(id, end)) < end; id++) {
                found[0] = change(id);
            }
            return found[0].isEmpty();
        });
        return unchanged ? Optional.empty() : Optional.of(found[0]);
    }

    /** At least {@code end} if there is none. A {@link BitSet} would search on to the last input for each run. */
    private int nextUnknown(int start, int end) {
        for (int id = start; id < end; id = (id | (Long.SIZE - 1)) + 1) {
            long unknown = ~holds[id / Long.SIZE] >>> id;
            if (unknown != 0) {
                return id + Long.numberOfTrailingZeros(unknown);
            }
        }
        return end;
    }

    /** Empty for none. */
    private String change(int id) {
        String known = changes.get(id);
        if (known != null) {
            return known;
        }
        InputRecord.Slot slot = slots[id];
        long now = System.currentTimeMillis();
        FileStatus status = statuses.computeIfAbsent(slot.input.path(), FileStatus::of);
        if (slot.stamp != status.stamp()) {
            if (!files.holds(slot.input, status)) {
                String change = slot.input.describeChange(status);
                changes.put(id, change);
                return change;
            } else if (slot.stamp != 0 && status.wasSettledAt(now)) {
                record.confirm(slot, status.stamp());
            }
        }
        holds[id / Long.SIZE] |= 1L << id;
        return "";
    }
}
