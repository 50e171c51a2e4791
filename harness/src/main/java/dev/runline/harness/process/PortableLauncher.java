package dev.runline.harness.process;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.exec.CommandLine;
import org.apache.commons.exec.DefaultExecutor;
import org.apache.commons.exec.ExecuteException;
import org.apache.commons.exec.ProcessDestroyer;

/** Spawns every command through Commons Exec. {@link NativeParts#absence} says what this cannot do. */
final class PortableLauncher implements Launcher, ProcessDestroyer {
    private static final int MAX_SIGNAL = 31;

    private final Set<Process> running = new HashSet<>();
    private boolean cancelled;

    @Override
    public Channel open(Path file, Channel.Mode mode) throws IOException {
        return switch (mode) {
            case READ -> new StreamChannel(Files.newInputStream(file), null);
            case WRITE -> new StreamChannel(null, Files.newOutputStream(file));
            case APPEND ->
                new StreamChannel(
                        null, Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
        };
    }

    @Override
    public Pipe pipe() throws IOException {
        var pipe = java.nio.channels.Pipe.open();
        return new Pipe(
                new StreamChannel(Channels.newInputStream(pipe.source()), null),
                new StreamChannel(null, Channels.newOutputStream(pipe.sink())));
    }

    @Override
    public Exit spawn(Command command, Stdio stdio) throws IOException {
        if (!command.limits().values().isEmpty() || command.limits().umask() >= 0) {
            throw new IOException("cannot limit " + command.executable() + ": "
                    + NativeParts.absence().orElse(""));
        }
        var executor = DefaultExecutor.builder()
                .setWorkingDirectory(command.directory())
                .setExecuteStreamHandler(new StreamPumps(stdio))
                .get();
        executor.setExitValues(null);
        executor.setProcessDestroyer(this);
        int code;
        try {
            code = executor.execute(
                    commandLine(command, stdio), command.environment().variables());
        } catch (ExecuteException e) {
            throw e;
        } catch (IOException e) {
            throw new StartException(e);
        }
        return code > 128 && code <= 128 + MAX_SIGNAL ? Exit.killedBy(code - 128) : Exit.of(code);
    }

    private static CommandLine commandLine(Command command, Stdio stdio) {
        var words = new ArrayList<String>();
        if (stdio.err().equals(stdio.out())) {
            // One pipe for both keeps their order.
            words.addAll(List.of(
                    "-c", "exec \"$0\" \"$@\" 2>&1", command.executable().toString()));
        }
        var line = new CommandLine(words.isEmpty() ? command.executable() : Path.of("/bin/sh"));
        words.addAll(command.arguments());
        for (String word : words) {
            line.addArgument(word, false);
        }
        return line;
    }

    @Override
    public Exit fork(Command command, Stdio stdio) throws IOException {
        return spawn(command, stdio);
    }

    @Override
    public Exit host(HostedTool tool, Command command, Stdio stdio) throws IOException {
        return spawn(command, stdio);
    }

    @Override
    public synchronized boolean add(Process process) {
        if (cancelled) {
            kill(process);
        }
        return running.add(process);
    }

    @Override
    public synchronized boolean remove(Process process) {
        return running.remove(process);
    }

    @Override
    public synchronized int size() {
        return running.size();
    }

    @Override
    public synchronized void cancel() {
        cancelled = true;
        running.forEach(PortableLauncher::kill);
    }

    private static void kill(Process process) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.toHandle().destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void close() {
        cancel();
    }
}
