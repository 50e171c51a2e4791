package dev.runline.harness.process.portable;

import dev.runline.harness.process.Bash;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Launcher;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.StartException;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.StreamChannel;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Spawns every command through Commons Exec. {@link NativeParts#absence} says what this cannot do. */
public final class PortableLauncher implements Launcher {
    private static final int MAX_SIGNAL = 31;

    /** Java closes a process's pipes when it ends. cat keeps ours open for those that it left behind. */
    private static final String THROUGH_CAT = "{ (%s) | command -p cat; exit ${PIPESTATUS[0]}; } 2>/dev/null";

    private final Set<Channel> pipes = ConcurrentHashMap.newKeySet();
    private final Set<PortableProcess> running = new HashSet<>();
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
        var writer = new StreamChannel(null, Channels.newOutputStream(pipe.sink()));
        pipes.add(writer);
        return new Pipe(new StreamChannel(Channels.newInputStream(pipe.source()), null), writer);
    }

    @Override
    public Exit spawn(Command command, Stdio stdio) throws IOException {
        if (!Files.isExecutable(command.executable()) || Files.isDirectory(command.executable())) {
            throw new StartException(new IOException("Permission denied"));
        }
        String start = command.limits().asBash() + "exec -a "
                + ShellQuoting.quote(command.words().get(0)) + " \"$0\" \"$@\"";
        boolean joined = stdio.err().equals(stdio.out());
        if (joined || !(pipes.contains(stdio.out()) || pipes.contains(stdio.err()))) {
            // One pipe for both streams keeps their order.
            String script = start + (joined ? " 2>&1" : "");
            return execute(pipes.contains(stdio.out()) ? THROUGH_CAT.formatted(script) : script, command, stdio);
        }
        // The stream that is no pipe goes to a file, which a process that is left behind can write to without harm.
        boolean outIsPipe = pipes.contains(stdio.out());
        Path other = Files.createTempFile("runline", ".out");
        try {
            String script = start + (outIsPipe ? " 2>>" : " 2>&1 >>") + ShellQuoting.quote(other.toString());
            return execute(
                    THROUGH_CAT.formatted(script),
                    command,
                    new Stdio(stdio.in(), outIsPipe ? stdio.out() : stdio.err(), Channel.NULL));
        } finally {
            Files.copy(other, (outIsPipe ? stdio.err() : stdio.out()).output());
            Files.delete(other);
        }
    }

    private Exit execute(String script, Command command, Stdio stdio) throws IOException {
        // With -p, bash reads no start-up file that the environment names.
        var words = new ArrayList<>(List.of(
                Bash.find(command.environment()).toString(),
                "-pc",
                script,
                command.executable().toString()));
        words.addAll(command.arguments());
        var pumps = new StreamPumps(stdio, pipes::contains);
        PortableProcess process;
        synchronized (this) {
            if (cancelled) {
                throw new InterruptedIOException();
            }
            process = new PortableProcess(words, command.directory(), command.environment(), pumps);
            running.add(process);
        }
        int code;
        try {
            code = Sandbox.await(process.status());
        } catch (IOException e) {
            throw new StartException(e);
        } finally {
            synchronized (this) {
                running.remove(process);
            }
        }
        if (code == 0 && pumps.lostOutput()) {
            return Exit.of(1);
        }
        return code > 128 && code <= 128 + MAX_SIGNAL ? Exit.killedBy(code - 128) : Exit.of(code);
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
    public synchronized void cancel() {
        cancelled = true;
        running.forEach(PortableProcess::kill);
    }

    @Override
    public boolean killLeftovers() {
        return false;
    }

    @Override
    public void close() {
        cancel();
    }
}
