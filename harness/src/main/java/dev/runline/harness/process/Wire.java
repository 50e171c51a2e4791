package dev.runline.harness.process;

import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The bytes that pass between the runner and a server or worker; protocol.h is the other side. */
final class Wire {
    static final byte RUN = 1;
    static final byte BRANCH = 2;
    static final byte SWEEP = 3;
    static final byte HUGE_CODE = 4;
    static final byte HUGE_DATA = 5;

    private static final int MAX_LIMITS = 8;
    private static final int HEADER_SIZE = Long.BYTES * (6 + 2 * MAX_LIMITS);
    private static final int REPLY_SIZE = Long.BYTES * 8;
    private static final int EINVAL = 22;

    /**
     * The answer to a request.
     *
     * @param error an errno if the command did not start
     * @param strays from a server, that the command left processes behind; from a worker, that it is spoilt
     */
    record Reply(int error, Exit exit, boolean strays) {}

    /** What a worker needs of a request. */
    record Request(String target, Path directory, List<String> words) {}

    private Wire() {}

    static byte[] request(String target, Command command) throws StartException {
        var strings = new StringBuilder(target)
                .append('\0')
                .append(command.directory())
                .append('\0');
        for (String word : command.words()) {
            if (word.indexOf('\0') >= 0) {
                throw new StartException(new SystemCallException(EINVAL));
            }
            strings.append(word).append('\0');
        }
        byte[] text = Utf8.encode(strings.toString());
        byte[] variables = command.environment().encode();
        Limits limits = command.limits();
        byte[] request = new byte[HEADER_SIZE + text.length + variables.length];
        ByteBuffer out = ordered(request)
                .putLong((long) text.length + variables.length)
                .putLong(command.words().size())
                .putLong(command.environment().size())
                .putLong(limits.umask())
                .putLong(limits.countInstructions() ? 1 : 0)
                .putLong(limits.values().size());
        for (var limit : limits.values().entrySet()) {
            out.putLong(limit.getKey().code).putLong(limit.getValue());
        }
        out.position(HEADER_SIZE).put(text).put(variables);
        return request;
    }

    static Request readRequest(InputStream in) throws IOException {
        ByteBuffer header = ordered(in.readNBytes(HEADER_SIZE));
        byte[] text = in.readNBytes((int) header.getLong());
        var strings = new ArrayList<String>();
        long wanted = header.getLong() + 2;
        for (int start = 0, end = 0; strings.size() < wanted; end++) {
            if (text[end] == 0) {
                strings.add(Utf8.decode(text, start, end - start));
                start = end + 1;
            }
        }
        return new Request(strings.get(0), Path.of(strings.get(1)), strings.subList(2, strings.size()));
    }

    static byte[] reply(int error, Exit exit, boolean strays) {
        int status = exit.crashed() ? exit.signal() : exit.code() << 8;
        return ordered(new byte[REPLY_SIZE])
                .putLong(error)
                .putLong(status)
                .putLong(strays ? 1 : 0)
                .array();
    }

    /** Empty if the other side ended without one. */
    static Optional<Reply> readReply(Descriptor connection) {
        byte[] bytes = new byte[REPLY_SIZE];
        if (Posix.read(connection.number(), bytes, 0, REPLY_SIZE) != REPLY_SIZE) {
            return Optional.empty();
        }
        ByteBuffer in = ordered(bytes);
        int error = (int) in.getLong();
        int status = (int) in.getLong();
        boolean strays = in.getLong() != 0;
        int signal = status & 0x7F;
        int code = signal == 0 ? (status >> 8) & 0xFF : 128 + signal;
        return Optional.of(new Reply(error, new Exit(code, signal, usage(in)), strays));
    }

    private static Optional<Exit.Usage> usage(ByteBuffer in) {
        Duration wall = Duration.ofNanos(in.getLong());
        Duration user = Duration.ofNanos(in.getLong() * 1000);
        Duration system = Duration.ofNanos(in.getLong() * 1000);
        long peak = in.getLong() << 10;
        long instructions = in.getLong();
        OptionalLong counted = instructions > 0 ? OptionalLong.of(instructions) : OptionalLong.empty();
        return wall.isZero() ? Optional.empty() : Optional.of(new Exit.Usage(wall, user, system, peak, counted));
    }

    private static ByteBuffer ordered(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }
}
