package dev.runline.cli.nightly;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.text.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A lock that the kernel holds for this process, and so frees however the process ends. */
final class NightlyLock implements Closeable {
    private final FileChannel channel;

    private NightlyLock(FileChannel channel) {
        this.channel = channel;
    }

    static NightlyLock take(Path file) {
        try {
            var lock = new NightlyLock(FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            if (lock.channel.tryLock() == null) {
                lock.close();
                throw BadInputException.in(
                        file,
                        "another nightly is already running (process "
                                + Files.readString(file, ISO_8859_1).strip() + ") and holds this lock");
            }
            lock.channel.truncate(0).write(UTF_8.encode(ProcessHandle.current().pid() + "\n"));
            return lock;
        } catch (IOException e) {
            throw BadInputException.in(file, "take the lock", e);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
