package dev.runline.harness.triage.reduce.shrink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * Judges the files of an outside reducer in this process, where the tools are forked or hosted. The reducer gets a script
 * that only asks.
 */
final class CandidateServer implements Closeable {
    private static final int PATIENCE_MILLIS = 10_000;

    private final ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final String token = UUID.randomUUID().toString();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final DeltaSearch.Test<String> wanted;

    /** {@code wanted} gets a file's content. */
    CandidateServer(DeltaSearch.Test<String> wanted) throws IOException {
        this.wanted = wanted;
        threads.execute(this::serve);
    }

    /** Writes a script that asks about its argument, or else about that file of its working folder. */
    Path script(Path folder, String file) throws IOException {
        Path script = Files.writeString(folder.resolve("interesting"), """
                #!/usr/bin/env bash
                exec 3<>/dev/tcp/%s/%d || exit 1
                printf '%%s\\n' %s "$PWD" "${1:-%s}" >&3
                read -r answer <&3 && [[ $answer == yes ]]
                """.formatted(
                        socket.getInetAddress().getHostAddress(), socket.getLocalPort(), token, file));
        script.toFile().setExecutable(true);
        return script;
    }

    private void serve() {
        try {
            while (true) {
                Socket asker = socket.accept();
                threads.execute(() -> answer(asker));
            }
        } catch (IOException | RejectedExecutionException closed) {
            // The reducer has ended.
        }
    }

    private void answer(Socket asker) {
        try (asker) {
            asker.setSoTimeout(PATIENCE_MILLIS);
            var in = new BufferedReader(new InputStreamReader(asker.getInputStream(), UTF_8));
            if (token.equals(in.readLine())) {
                Path file = Path.of(String.valueOf(in.readLine())).resolve(String.valueOf(in.readLine()));
                boolean yes = wanted.holds(Utf8.decode(Files.readAllBytes(file)));
                asker.getOutputStream().write((yes ? "yes\n" : "no\n").getBytes(UTF_8));
            }
        } catch (IOException e) {
            // No answer is a no. cvise takes back questions, and the budget may be spent.
        }
    }

    /** Waits for the answers under way, which use the scratch folder. */
    @Override
    public void close() throws IOException {
        socket.close();
        threads.shutdown();
        try {
            boolean unused = threads.awaitTermination(1, TimeUnit.HOURS);
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
    }
}
