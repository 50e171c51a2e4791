package dev.runline.harness.suite.lit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Map;

/** The connection to one worker of runline_worker.py. Closing it kills the worker and all that it started. */
final class PythonWorker implements Closeable {
    private final SocketChannel channel;
    private final BufferedReader messages;

    PythonWorker(Path socket) throws IOException {
        channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
        messages = new BufferedReader(Channels.newReader(channel, UTF_8));
    }

    void send(Map<String, Object> message) throws IOException {
        ByteBuffer bytes = UTF_8.encode(Json.compact(message) + "\n");
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /** An interrupt closes the connection. */
    JsonNode receive() throws IOException {
        String line = messages.readLine();
        try {
            return JsonText.parse(line == null ? "" : line);
        } catch (IllegalArgumentException cutShort) {
            throw new IOException("the Python process that ran the test's format was killed", cutShort);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
