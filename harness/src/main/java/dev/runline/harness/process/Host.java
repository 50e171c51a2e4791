package dev.runline.harness.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The machine that runs the tests. */
public final class Host {
    private Host() {}

    public static String triple() {
        String arch = System.getProperty("os.arch");
        return (arch.equals("amd64") ? "x86_64" : arch)
                + (system().equals("darwin") ? "-apple-darwin" : "-unknown-" + system() + "-gnu");
    }

    /** Asks no name server. */
    public static String name() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException notLinux) {
            return "localhost";
        }
    }

    /** As in lit's feature {@code system-linux}. */
    public static String system() {
        String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        return name.startsWith("mac") ? "darwin" : name;
    }
}
