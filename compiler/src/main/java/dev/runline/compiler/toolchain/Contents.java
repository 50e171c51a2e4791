package dev.runline.compiler.toolchain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The list of what was unpacked, with each file's size. A search for a tool that a cleaner has removed, or that cannot be
 * executed, would go on to another compiler's.
 */
final class Contents {
    private static final String FILE = "contents";

    private Contents() {}

    /** The headers are many, so they are only counted. */
    static void write(Path home) throws IOException {
        var lines = new ArrayList<String>();
        for (String folder : List.of("bin/", "lib/")) {
            for (String name : requireNonNull(home.resolve(folder).toFile().list())) {
                lines.add(folder + name);
            }
        }
        lines.add(Bundle.HEADERS + "stddef.h");
        lines.removeIf(name -> Files.isDirectory(home.resolve(name)));
        lines.add(Bundle.HEADERS);
        lines.replaceAll(name -> name + " " + size(home.resolve(name).toFile()));
        Files.write(home.resolve(FILE), lines);
    }

    static boolean areWhole(Path home) {
        File folder = home.toFile();
        try (var in = new FileInputStream(new File(folder, FILE))) {
            String[] lines = new String(in.readAllBytes(), UTF_8).split("\n", 0);
            for (String line : lines) {
                var file = new File(folder, line.substring(0, Math.max(0, line.indexOf(' '))));
                if (!line.endsWith(" " + size(file)) || (line.startsWith("bin/") && !file.canExecute())) {
                    return false;
                }
            }
            return lines.length > Bundle.EXECUTABLES.size();
        } catch (IOException notUnpacked) {
            return false;
        }
    }

    private static long size(File file) {
        String[] entries = file.isDirectory() ? file.list() : null;
        return entries == null ? file.length() : entries.length;
    }
}
