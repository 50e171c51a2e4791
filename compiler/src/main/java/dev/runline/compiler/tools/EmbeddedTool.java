package dev.runline.compiler.tools;

import java.util.List;

/**
 * A tool that runs inside the calling process, one command at a time. It uses descriptors 0, 1 and 2 and the process's
 * directory, and finds the cache through the system property {@code runline.cache}.
 */
public interface EmbeddedTool {
    /**
     * Runs a command, flushes its output and returns its status. A fatal error in LLVM ends the process as it ends the
     * real tool. All commands of a process, of whichever tool, must have the same {@link #stateKey}.
     */
    int run(List<String> arguments);

    /** Whether running this command here has a gain and gives what the bundled executable would. Loads no LLVM. */
    boolean accepts(List<String> arguments);

    /** Names the process-wide state that the command needs; the empty string is the common one. Loads no LLVM. */
    default String stateKey(List<String> arguments) {
        return "";
    }

    /** Asked after a command: false if the process should run no other. */
    default boolean reusable() {
        return true;
    }
}
