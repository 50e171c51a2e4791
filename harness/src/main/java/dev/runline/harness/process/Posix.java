package dev.runline.harness.process;

/** System calls that Java 17 lacks, from posix.c. Each returns -errno on failure. {@link NativeParts} loads them. */
final class Posix {
    static final int FOREVER = -1;

    private Posix() {}

    static native int pipe(int[] ends);

    static native int socketPair(boolean packets, int[] ends);

    static native int open(byte[] path, int mode);

    static native int close(int fd);

    static native int duplicate(int fd);

    static native int duplicateOnto(int fd, int target);

    static native int changeDirectory(byte[] path);

    static native int read(int fd, byte[] into, int offset, int length);

    static native int write(int fd, byte[] from, int offset, int length);

    /** Returns a bit for each descriptor that is ready to read, or whose other end is closed. */
    static native int poll(int[] fds, boolean hangUpOnly, int millis);

    static native int send(int socket, byte kind, int[] fds);

    /** Returns the message's kind, or 0 at the end. */
    static native int receive(int socket, int[] fds);

    /** Starts the spawner with no environment, default signals and the given stdin. */
    static native int spawn(byte[] path, int input);

    /** Returns the status, as from wait. */
    static native int await(int pid);

    static native void adoptOrphans();

    static native boolean hasChildren();

    static native void abort();

    static native String describe(int error);

    static int check(int result) throws SystemCallException {
        if (result < 0) {
            throw new SystemCallException(-result);
        }
        return result;
    }
}
