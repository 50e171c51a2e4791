package dev.runline.harness.process;

import java.util.List;
import java.util.Optional;

/**
 * A tool written in Java that can run in a warm worker.
 *
 * @param locator how a worker finds it: the name of a service, or a class
 */
public record HostedTool(String locator, Jvm jvm, Placement placement) {
    /** A JVM's property that says that its tools keep nothing between commands, so that one instance can serve them all. */
    public static final String STATELESS_PROPERTY = "runline.stateless";

    /** The argument of a worker that is not started in the folder of its first command. */
    public static final String ANY_FOLDER = "--any-folder";

    /** Which worker a command may run in. Asked in the runner, so it must load nothing heavy. */
    @FunctionalInterface
    public interface Placement {
        Placement ANYWHERE = arguments -> Optional.of("");

        /** A worker only ever runs commands of one key. Empty if the command needs the tool's executable. */
        Optional<String> stateKey(List<String> arguments);
    }
}
