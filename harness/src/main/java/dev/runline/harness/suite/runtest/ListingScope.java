package dev.runline.harness.suite.runtest;

import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The .exp files that must be listed to find the tests at the user's paths. */
final class ListingScope {
    private final List<Path> trees = new ArrayList<>();
    private final Set<Path> folders = new HashSet<>();
    private final Path testsuite;
    private final List<Path> paths;

    ListingScope(List<Path> paths, Path testsuite) {
        this.testsuite = testsuite;
        this.paths =
                paths.stream().filter(path -> !path.toString().endsWith(".exp")).toList();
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

    boolean has(Path exp) throws IOException {
        Path folder = exp.resolveSibling("");
        if (folders.contains(folder) || trees.stream().anyMatch(exp::startsWith)) {
            return true;
        }
        for (Path path : paths) {
            if (path.startsWith(folder)
                    && folder.startsWith(testsuite)
                    && Files.isReadable(exp)
                    && reachesInto(exp, folder.relativize(path).getName(0).toString())) {
                return true;
            }
        }
        return false;
    }

    /** Whether it names that folder beside it, or searches folders. */
    private static boolean reachesInto(Path exp, String folder) throws IOException {
        return Pattern.compile("(?m)^[^#\\n]*(?:(?<![\\w-])" + Pattern.quote(folder)
                        + "(?![\\w-])|[*?]/|\\bfind\\b|\\bgetdirs\\b|recursive)")
                .matcher(Utf8.decode(Files.readAllBytes(exp)))
                .find();
    }
}
