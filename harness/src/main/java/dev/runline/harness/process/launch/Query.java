package dev.runline.harness.process.launch;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** What a command answered that was run outside any test, as when a tool is asked for its version or its tests. */
public record Query(Exit exit, String output, String errors) {
    private static final Duration TIME_LIMIT = Duration.ofMinutes(1);
    private static final int MAX_BYTES = 64 << 20;

    public static Query run(Command command) throws IOException {
        return run(command, TIME_LIMIT);
    }

    public static Query run(Command command, Duration limit) throws IOException {
        var out = new Capture(MAX_BYTES);
        var err = new Capture();
        try (Processes processes = Processes.start(1);
                Sandbox sandbox = processes.newSandbox()) {
            var running = sandbox.inBackground(() -> sandbox.spawn(command, new Stdio(Channel.NULL, out, err)));
            try {
                running.exceptionally(reportedBelow -> null).get(limit.toSeconds(), TimeUnit.SECONDS);
            } catch (InterruptedException | ExecutionException | TimeoutException e) {
                sandbox.cancel();
                throw new IOException(
                        ShellQuoting.join(command.words()) + " did not end in " + Decimals.limit(limit), e);
            }
            return new Query(Sandbox.await(running), out.text(), err.text());
        }
    }
}
