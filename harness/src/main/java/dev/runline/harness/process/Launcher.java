package dev.runline.harness.process;

import dev.runline.harness.support.result.Exit;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** How one test's commands become processes: natively, or portably with what Java offers. */
public interface Launcher extends Closeable {
    Channel open(Path file, Channel.Mode mode) throws IOException;

    Pipe pipe() throws IOException;

    Exit spawn(Command command, Stdio stdio) throws IOException;

    Exit fork(Command command, Stdio stdio) throws IOException;

    Exit host(HostedTool tool, Command command, Stdio stdio) throws IOException;

    /** Kills all that was started, and refuses to start more. May be called from any thread. */
    void cancel();

    /** Kills the processes that ended commands have left behind, and returns whether there were any. */
    boolean killLeftovers();

    /** Kills what is left. */
    @Override
    void close();
}
