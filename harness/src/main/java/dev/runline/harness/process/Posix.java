package dev.runline.harness.process;

/** System calls that Java 17 lacks, from posix.c. Each returns -errno on failure. {@link NativeParts} loads them. */
public final class Posix {
    public static final int FOREVER = -1;

    private Posix() {}

    static native int pipe(int[] ends);

    static native int socketPair(boolean packets, int[] ends);

    static native int open(byte[] path, int mode);

    /** Fills in the fields of a {@link FileStatus}. */
    static native void status(byte[] path, long[] into);

    static native boolean hasWriter(byte[] path);

    static native int openLog();

    /** Returns whether the log took it. */
    static native boolean logPath(int log, int kind, byte[] path, boolean followLastLink);

    static native byte[] takeLog(int log);

    public static native int close(int fd);

    public static native int duplicate(int fd);

    public static native int duplicateOnto(int fd, int target);

    public static native int changeDirectory(byte[] path);

    public static native int read(int fd, byte[] into, int offset, int length);

    public static native int write(int fd, byte[] from, int offset, int length);

    /** Returns a bit for each descriptor that is ready to read, or whose other end is closed. */
    public static native int poll(int[] fds, boolean hangUpOnly, int millis);

    public static native int send(int socket, byte kind, int[] fds);

    /** Returns the message's kind, or 0 at the end. */
    public static native int receive(int socket, int[] fds);

    /** Starts the spawner with no environment, default signals and the given stdin. */
    public static native int spawn(byte[] path, int input);

    /** Returns the status, as from wait. */
    public static native int await(int pid);

    /** On Linux this lowers the priority of the calling thread alone, and of the threads and processes that it starts. */
    static native void nice(int increment);

    public static native void adoptOrphans();

    public static native boolean hasChildren();

    public static native void abort();

    static native String describe(int error);

    public static int check(int result) throws SystemCallException {
        if (result < 0) {
            throw new SystemCallException(-result);
        }
        return result;
    }
}
