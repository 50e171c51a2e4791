package dev.runline.harness.fragment.lint;

import dev.runline.harness.support.text.Utf8;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The RUN lines of the files around a check file, for when only some of a suite's tests are linted. */
final class Neighbours {
    private final Set<Path> linted;
    private final Map<Path, List<String>> scripts = new HashMap<>();

    Neighbours(Set<Path> linted) {
        this.linted = linted;
    }

    /** Whether a test that is not being linted, beside the file or one folder up, seems to check it under the prefix. */
    boolean mayCheck(Path file, String prefix) {
        String name = "/" + file.getFileName();
        return Stream.iterate(file.getParent(), Objects::nonNull, Path::getParent)
                .limit(2)
                .flatMap(folder -> scripts.computeIfAbsent(folder, this::read).stream())
                .anyMatch(script -> script.contains(name) && (prefix.equals("CHECK") || script.contains(prefix)));
    }

    private List<String> read(Path folder) {
        var found = new ArrayList<String>();
        for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(File::isFile), new File[0])) {
            try (InputStream in =
                    linted.contains(file.toPath()) ? InputStream.nullInputStream() : new FileInputStream(file)) {
                found.add(Utf8.decode(in.readNBytes(1 << 16))
                        .lines()
                        .filter(line -> line.contains("RUN:") && line.contains("FileCheck"))
                        .map(line -> line.substring(line.indexOf("FileCheck")))
                        .collect(Collectors.joining("\n")));
            } catch (IOException | InvalidPathException e) {
                // A file that cannot be read is no test that could run.
            }
        }
        return found;
    }
}
