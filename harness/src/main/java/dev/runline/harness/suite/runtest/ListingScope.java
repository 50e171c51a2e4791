package dev.runline.harness.suite.runtest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The .exp files that must be listed to find the tests at the user's paths. */
final class ListingScope {
    private final List<Path> trees = new ArrayList<>();
    private final Set<Path> folders = new HashSet<>();

    ListingScope(List<Path> paths, Path testsuite) {
        for (Path path : paths) {
            trees.add(path);
            if (!path.toString().endsWith(".exp") && path.startsWith(testsuite) && !holdsExp(path)) {
                Path above = path;
                while (!above.equals(testsuite) && !RuntestKind.hasExp(above)) {
                    above = above.resolveSibling("");
                }
                // Any .exp may ask for the files of a shared folder, such as GCC's c-c++-common.
                (above.equals(testsuite) ? trees : folders).add(above);
            }
        }
    }

    private static boolean holdsExp(Path path) {
        try (Stream<Path> below = Files.walk(path)) {
            return below.anyMatch(file -> file.toString().endsWith(".exp"));
        } catch (IOException | UncheckedIOException missing) {
            return false;
        }
    }

    boolean has(Path exp) {
        return folders.contains(exp.getParent()) || trees.stream().anyMatch(exp::startsWith);
    }
}
