package dev.runline.harness.suite;

import java.util.Locale;

/** The machine that runs the tests. */
public final class Host {
    private Host() {}

    public static String triple() {
        String arch = System.getProperty("os.arch");
        return (arch.equals("amd64") ? "x86_64" : arch)
                + (system().equals("darwin") ? "-apple-darwin" : "-unknown-" + system() + "-gnu");
    }

    /** As in lit's feature {@code system-linux}. */
    public static String system() {
        String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        return name.startsWith("mac") ? "darwin" : name;
    }
}
