package dev.runline.compiler.passes;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** A bug in a pass written in Java. It ends the command as a crash, so that {@code not opt} cannot pass by it. */
public final class PassFailure extends RuntimeException {
    PassFailure(String message) {
        super(message, null, false, false);
    }

    /** Keeps the part of the stack trace that is the pass's own. */
    PassFailure(String message, Throwable cause) {
        super(message, cause, false, false);
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable thrown = cause; thrown != null && seen.add(thrown); thrown = thrown.getCause()) {
            thrown.setStackTrace(Arrays.stream(thrown.getStackTrace())
                    .takeWhile(frame -> !isCaller(frame.getClassName()))
                    .toArray(StackTraceElement[]::new));
        }
    }

    private static boolean isCaller(String className) {
        return className.equals(Pipeline.class.getName()) || className.equals(JavaPasses.class.getName());
    }
}
