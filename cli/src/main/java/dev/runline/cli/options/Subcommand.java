package dev.runline.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;

/** A command of runline. Its annotated fields are filled before it is called. */
public interface Subcommand {
    /** All as expected. */
    int OK = 0;

    /** A test or a check failed. */
    int FAILED = 1;

    /** runline could not do its job. */
    int TROUBLE = 2;

    int run(RunlineInvocation invocation) throws IOException;

    /** As {@link #run}, with whatever is thrown turned into a message and a status. */
    default int runSafely(RunlineInvocation invocation) {
        try {
            return run(invocation);
        } catch (BadInputException e) {
            invocation.tell("error: " + e.getMessage());
        } catch (IOException e) {
            invocation.tell("error: " + Places.describe(e));
        } catch (UncheckedIOException e) {
            invocation.tell("error: " + Places.describe(requireNonNull(e.getCause())));
        } catch (OutOfMemoryError e) {
            invocation.tell("error: out of memory; allow more with RUNLINE_JAVA_OPTS=-Xmx8g");
        } catch (RuntimeException | Error e) {
            // The JVM's own answer would be exit status 1, which means that a test failed.
            invocation.tell("internal error; please report it with what follows");
            e.printStackTrace(new PrintStream(invocation.err().out(), true, UTF_8));
        }
        return TROUBLE;
    }
}
