package dev.runline.compiler.llvm;

/** What a worker does to its process before each command. */
public final class Descriptors {
    private static final int WRITE_CREATE_TRUNCATE = 01101;
    private static final int OWNER_MAY_READ_AND_WRITE = 0600;

    private Descriptors() {}

    public static void redirect(int descriptor, String file) {
        try (Memory path = Memory.of(file)) {
            int opened = NativeFunction.named("open")
                    .call(path.address(), descriptor == 0 ? 0 : WRITE_CREATE_TRUNCATE, OWNER_MAY_READ_AND_WRITE);
            if (opened < 0) {
                throw new IllegalArgumentException("cannot open " + file);
            }
            NativeFunction.named("dup2").call(opened, descriptor);
            NativeFunction.named("close").call(opened);
        }
    }
}
