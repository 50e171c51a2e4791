package dev.runline.harness.process.server;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.Limits;
import dev.runline.harness.process.Posix;
import dev.runline.harness.process.StartException;
import dev.runline.harness.process.SystemCallException;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The bytes that pass between the runner and a server or worker; protocol.h is the other side. */
final class Protocol {
    static final byte RUN = 1;
    static final byte BRANCH = 2;
    static final byte SWEEP = 3;
    static final byte HUGE_CODE = 4;
    static final byte HUGE_DATA = 5;
    static final byte REPORT = 6;

    private static final int MAX_LIMITS = 8;
    private static final int HEADER_SIZE = Long.BYTES * (6 + 2 * MAX_LIMITS);
    private static final int REPLY_SIZE = Long.BYTES * 8;
    private static final int EINVAL = 22;
    private static final int LOWEST_BYTE = ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN) ? 0 : Long.BYTES - 1;

    /**
     * The answer to a request.
     *
     * @param error an errno if the command did not start
     * @param strays whether the command left processes behind
     */
    record Reply(int error, Exit exit, boolean strays) {}

    /** What a worker needs of a request. */
    record Request(String target, String directory, List<String> arguments) {}

    private Protocol() {}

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
        put(request, 0, (long) text.length + variables.length);
        put(request, 1, command.words().size());
        put(request, 2, command.environment().size());
        put(request, 3, limits.umask());
        put(request, 4, limits.countInstructions() ? 1 : 0);
        put(request, 5, limits.values().size());
        if (!limits.values().isEmpty()) {
            int slot = 6;
            for (var limit : limits.values().entrySet()) {
                put(request, slot++, limit.getKey().code);
                put(request, slot++, limit.getValue());
            }
        }
        System.arraycopy(text, 0, request, HEADER_SIZE, text.length);
        System.arraycopy(variables, 0, request, HEADER_SIZE + text.length, variables.length);
        return request;
    }

    static Request readRequest(Descriptor connection) throws IOException {
        byte[] header = connection.readFully(HEADER_SIZE);
        byte[] text = connection.readFully((int) get(header, 0));
        String[] strings = new String[(int) get(header, 1) + 2];
        for (int count = 0, start = 0, end = 0; count < strings.length; end++) {
            if (text[end] == 0) {
                strings[count++] = Utf8.decode(text, start, end - start);
                start = end + 1;
            }
        }
        return new Request(strings[0], strings[1], List.of(Arrays.copyOfRange(strings, 3, strings.length)));
    }

    static byte[] reply(int error, Exit exit) {
        byte[] reply = new byte[REPLY_SIZE];
        put(reply, 0, error);
        put(reply, 1, exit.crashed() ? exit.signal() : exit.code() << 8);

        return reply;
    }

    /** Empty if the other side ended without one. */
    static Optional<Reply> readReply(Descriptor connection) {
        byte[] reply = new byte[REPLY_SIZE];
        if (Posix.read(connection.number(), reply, 0, REPLY_SIZE) != REPLY_SIZE) {
            return Optional.empty();
        }
        int status = (int) get(reply, 1);
        int signal = status & 0x7F;
        int code = signal == 0 ? (status >> 8) & 0xFF : 128 + signal;
        return Optional.of(new Reply((int) get(reply, 0), new Exit(code, signal, usage(reply)), get(reply, 2) != 0));
    }

    /** A worker measures nothing. */
    private static Optional<Exit.Usage> usage(byte[] reply) {
        if (get(reply, 3) == 0) {
            return Optional.empty();
        }
        long instructions = get(reply, 7);
        return Optional.of(new Exit.Usage(
                Duration.ofNanos(get(reply, 3)),
                Duration.ofNanos(get(reply, 4) * 1000),
                Duration.ofNanos(get(reply, 5) * 1000),
                get(reply, 6) << 10,
                instructions > 0 ? OptionalLong.of(instructions) : OptionalLong.empty()));
    }

    // A ByteBuffer does this through a dozen layers, which a short run pays for in the interpreter.
    private static void put(byte[] bytes, int slot, long value) {
        for (int i = 0; i < Long.BYTES; i++) {
            bytes[slot * Long.BYTES + (i ^ LOWEST_BYTE)] = (byte) (value >> (8 * i));
        }
    }

    private static long get(byte[] bytes, int slot) {
        long value = 0;
        for (int i = 0; i < Long.BYTES; i++) {
            value |= (bytes[slot * Long.BYTES + (i ^ LOWEST_BYTE)] & 0xFFL) << (8 * i);
        }
        return value;
    }
}
