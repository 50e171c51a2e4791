package dev.runline.harness.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Single keys from the terminal, without Enter and without an echo. Closing it sets the terminal back. */
public final class Keyboard implements Closeable {
    private static final File DEVICE = new File("/dev/tty");

    private final String settings;

    private Keyboard(String settings) {
        this.settings = settings;
    }

    /** Gives each key to the listener, on another thread. Empty if there is no terminal that this process may read. */
    public static Optional<Keyboard> open(Terminal terminal, Consumer<Character> listener) {
        try {
            if (!terminal.interactive() || !isInForeground()) {
                return Optional.empty();
            }
            var keyboard = new Keyboard(stty("-g"));
            stty("-icanon", "-echo", "min", "1");
            var reader = new Thread(() -> read(listener), "runline-keys");
            reader.setDaemon(true);
            reader.start();
            return Optional.of(keyboard);
        } catch (IOException noTerminal) {
            return Optional.empty();
        }
    }

    /** A job in the background would be stopped as it touched the terminal. */
    private static boolean isInForeground() throws IOException {
        String status = Files.readString(Path.of("/proc/self/stat"), ISO_8859_1);
        // After the name: state, parent, group, session, terminal, and the terminal's group.
        String[] fields = status.substring(status.lastIndexOf(')') + 2).split(" ", -1);
        return fields[2].equals(fields[5]);
    }

    private static void read(Consumer<Character> listener) {
        try (var in = new FileInputStream(DEVICE)) {
            for (int key = in.read(); key >= 0; key = in.read()) {
                listener.accept((char) key);
            }
        } catch (IOException hungUp) {
            // No more keys will come.
        }
    }

    private static String stty(String... arguments) throws IOException {
        var words = new ArrayList<>(List.of(arguments));
        words.add(0, "stty");
        Process process = new ProcessBuilder(words).redirectInput(DEVICE).start();
        String printed = Utf8.decode(process.getInputStream().readAllBytes()).strip();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("stty cannot set the terminal");
        }
        return printed;
    }

    @Override
    public void close() {
        try {
            stty(settings);
        } catch (IOException hungUp) {
            // There is no terminal left to set.
        }
    }
}
