package dev.runline.harness.process;

import dev.runline.harness.support.files.Hash64;
import dev.runline.harness.support.text.Utf8;
import java.util.concurrent.locks.LockSupport;

/**
 * What lstat says of a file. Nobody can change a file and leave this as it was, except within one tick of the clock.
 *
 * @param changedNanos the ctime, which unlike the mtime cannot be set back
 * @param identity a hash of the device, the inode and the mtime
 */
public record FileStatus(int mode, long size, long changedNanos, long identity) {
    private static final int TYPE = 0170000;
    private static final long TICK_NANOS = 20_000_000;
    private static final long SECOND = 1_000_000_000;

    /** Needs the native parts. */
    public static FileStatus of(String path) {
        long[] fields = new long[4];
        Posix.status(Utf8.encode(path), fields);
        return new FileStatus((int) fields[0], fields[1], fields[2], fields[3]);
    }

    /** Whether some process has the file open for writing. False also if the system does not tell. */
    public static boolean isBeingWritten(String path) {
        return Posix.hasWriter(Utf8.encode(path));
    }

    /** Returns when files that were written by that {@link System#nanoTime} are settled, if their times are finer than seconds. */
    public static void awaitTick(long writtenNanos) {
        long end = writtenNanos + TICK_NANOS + 2_000_000;
        while (System.nanoTime() < end) {
            LockSupport.parkNanos(end - System.nanoTime());
        }
    }

    public boolean exists() {
        return mode != 0;
    }

    public boolean isFile() {
        return (mode & TYPE) == 0100000;
    }

    public boolean isFolder() {
        return (mode & TYPE) == 0040000;
    }

    public boolean isLink() {
        return (mode & TYPE) == 0120000;
    }

    /** Whether every change from that time on gives another status. Some file systems keep only even seconds. */
    public boolean wasSettledAt(long millis) {
        return changedNanos + (changedNanos % SECOND == 0 ? 2 * SECOND : 0) + TICK_NANOS < millis * 1_000_000;
    }

    /** All of it in one number, which is never 0. */
    public long stamp() {
        return Hash64.of(Hash64.of(Hash64.of(mode, size), changedNanos), identity) | 1;
    }
}
