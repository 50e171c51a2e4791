package dev.runline.harness.process.worker;

import dev.runline.harness.process.server.WorkerConnection;
import dev.runline.harness.support.result.Exit;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.concurrent.atomic.AtomicInteger;

/** A Java tool as an executable, for bash and {@code --plain}. The arguments are its locator and its own. */
public final class ToolMain {
    private static final int NOT_FOUND = 127;

    private ToolMain() {}

    public static void main(String[] words) {
        System.exit(run(words[0], List.of(words).subList(1, words.length)));
    }

    /** Returns the exit status; a crash of the tool ends the process. */
    public static int run(String locator, List<String> arguments) {
        var status = new AtomicInteger(NOT_FOUND);
        ToolRun.flushAtExit();
        Thread thread = ToolRun.onToolThread(() -> {
            ToolRun.openStreams();
            try {
                Exit exit =
                        ToolRun.run(Tools.load(locator), arguments, Path.of("").toAbsolutePath());
                if (exit.crashed()) {
                    WorkerConnection.abort();
                }
                status.set(exit.code());
            } catch (ReflectiveOperationException | LinkageError | ServiceConfigurationError e) {
                System.err.println(Tools.explain(locator, e));
            }
        });
        ToolRun.await(thread);
        return status.get();
    }
}
