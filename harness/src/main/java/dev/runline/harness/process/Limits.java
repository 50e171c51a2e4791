package dev.runline.harness.process;

import java.util.HashMap;
import java.util.Map;

/**
 * What a process may use, and how closely it is watched.
 *
 * @param values in bytes, files or seconds; {@link #UNLIMITED} lifts a limit
 * @param umask the file mode mask, or -1 for the runner's
 */
public record Limits(Map<Resource, Long> values, int umask, boolean countInstructions) {
    public static final long UNLIMITED = -1;
    public static final Limits NONE = new Limits(Map.of(), -1, false);

    public enum Resource {
        ADDRESS_SPACE(0),
        OPEN_FILES(1),
        STACK(2),
        FILE_SIZE(3),
        CPU_SECONDS(4),
        CORE_SIZE(5);

        /** Its place in the table of request.c. */
        final int code;

        Resource(int code) {
            this.code = code;
        }
    }

    public Limits with(Resource resource, long value) {
        var more = new HashMap<>(values);
        more.put(resource, value);
        return new Limits(Map.copyOf(more), umask, countInstructions);
    }

    public Limits withUmask(int mask) {
        return new Limits(values, mask, countInstructions);
    }

    public Limits countingInstructions() {
        return new Limits(values, umask, true);
    }

    /** Whether a command needs no process of its own for their sake. */
    public boolean isEmpty() {
        return values.isEmpty() && umask < 0 && !countInstructions;
    }
}
