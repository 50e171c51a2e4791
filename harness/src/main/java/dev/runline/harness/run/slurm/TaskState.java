package dev.runline.harness.run.slurm;

import java.util.Locale;
import java.util.Set;

/**
 * What {@code squeue} says of one task of a job array.
 *
 * @param name as in RUNNING
 * @param detail its node, or why it waits
 */
record TaskState(String name, String detail) {
    /** Slurm forgets a task some minutes after its end. */
    static final TaskState FORGOTTEN = new TaskState("FORGOTTEN", "");

    /** The controller did not answer. */
    static final TaskState UNKNOWN = new TaskState("UNKNOWN", "");

    private static final Set<String> STOPPED =
            Set.of("BOOT_FAIL", "CANCELLED", "DEADLINE", "NODE_FAIL", "PREEMPTED", "REVOKED", "TIMEOUT");

    /** A task is OUT_OF_MEMORY if any process was, which is that test's failure. */
    private static final Set<String> EXITED = Set.of("COMPLETED", "FAILED", "OUT_OF_MEMORY", FORGOTTEN.name);

    boolean hasEnded() {
        return wasStopped() || EXITED.contains(name);
    }

    /** Whether Slurm ended it. */
    boolean wasStopped() {
        return STOPPED.contains(name);
    }

    @Override
    public String toString() {
        return (name.toLowerCase(Locale.ROOT) + " " + detail).strip();
    }
}
