package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A stage whose result, or whose failure, is kept for the next method that needs it. */
final class Once<T> {
    interface Work<T> {
        T run() throws IOException, MethodFailure;
    }

    private final Work<T> work;
    private @Nullable T result;
    private @Nullable MethodFailure failure;

    Once(Work<T> work) {
        this.work = work;
    }

    void set(T given) {
        result = given;
    }

    T get() throws IOException, MethodFailure {
        if (failure != null) {
            throw failure;
        }
        try {
            result = result != null ? result : work.run();
            return result;
        } catch (MethodFailure e) {
            failure = e;
            throw e;
        }
    }
}
