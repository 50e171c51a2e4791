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
        ADDRESS_SPACE(0, 'v', 1024),
        OPEN_FILES(1, 'n', 1),
        STACK(2, 's', 1024),
        FILE_SIZE(3, 'f', 1024),
        CPU_SECONDS(4, 't', 1),
        CORE_SIZE(5, 'c', 1024);

        /** Its place in the table of request.c. */
        public final int code;

        /** The flag of bash's ulimit, and what that counts in. */
        final char letter;

        final int unit;

        Resource(int code, char letter, int unit) {
            this.code = code;
            this.letter = letter;
            this.unit = unit;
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

    /** The commands that put a bash under these limits. */
    public String asBash() {
        var commands = new StringBuilder(umask < 0 ? "" : "umask " + Integer.toOctalString(umask) + "; ");
        values.forEach((resource, value) -> commands.append("ulimit -" + resource.letter + " "
                + (value == UNLIMITED ? "unlimited" : value / resource.unit) + " || exit 126; "));
        return commands.toString();
    }

    /** Whether a command needs no process of its own for their sake. */
    public boolean isEmpty() {
        return values.isEmpty() && umask < 0 && !countInstructions;
    }
}
