package dev.runline.harness.lint;

import dev.runline.harness.dejagnu.DejaGnuFolder;
import dev.runline.harness.files.FileTrees;
import dev.runline.harness.lit.LitSuites;
import dev.runline.harness.settings.SettingsFile;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.TextFile;
import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Sorts the paths that a user named into those that suites answer for, and the tests that are in none. */
final class Survey {
    private static final int MAX_DEPTH = 200;
    private static final Set<String> NEVER_WALKED = Set.of("Inputs", "Output", "runline-out", "CVS");
    private static final Pattern LOOKS_LIKE_TEST =
            Pattern.compile("(?m)^[ \\t;#/*!@-]*+((?i:RUN) ?:|RUN .*%s|CHECK(-[A-Z]+)?:)");

    private final String litPrefix;
    private final List<Path> inSuites = new ArrayList<>();
    private final Set<Path> roots = new LinkedHashSet<>();
    private final Set<Path> loose = new LinkedHashSet<>();

    Survey(List<Path> paths, String litPrefix) {
        this.litPrefix = litPrefix;
        for (Path given : paths) {
            Path path = given.toAbsolutePath().normalize();
            Path root = path;
            while (root != null && !isRoot(root)) {
                root = root.getParent();
            }
            if (root != null) {
                roots.add(root);
                inSuites.add(given);
            } else if (Files.isDirectory(path)) {
                walk(path, 0);
            } else {
                loose.add(path);
            }
        }
    }

    List<Path> inSuites() {
        return inSuites;
    }

    Set<Path> roots() {
        return roots;
    }

    Set<Path> loose() {
        return loose;
    }

    private boolean isRoot(Path folder) {
        return Files.isDirectory(folder)
                && (SettingsFile.in(folder).flatMap(SettingsFile::suiteName).isPresent()
                        || DejaGnuFolder.hasSiteFile(folder)
                        || DejaGnuFolder.hasTests(folder)
                        || LitSuites.isRoot(folder, litPrefix));
    }

    private void walk(Path folder, int depth) {
        if (depth > MAX_DEPTH) {
            throw BadInputException.in(folder, "folders nest deeper than the limit of " + MAX_DEPTH);
        }
        try {
            for (String name : FileTrees.names(folder)) {
                Path path = folder.resolve(name);
                if (name.startsWith(".") || NEVER_WALKED.contains(name)) {
                    continue;
                }
                if (isRoot(path)) {
                    roots.add(path);
                    inSuites.add(path);
                } else if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                    walk(path, depth + 1);
                } else if (Files.isRegularFile(path)
                        && !name.matches(".*\\.(md|rst|html|log|java|orig|rej)|.*~")
                        && looksLikeTest(path)) {
                    loose.add(path);
                }
            }
        } catch (IOException e) {
            throw BadInputException.in(folder, "search the folder", e);
        }
    }

    private static boolean looksLikeTest(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String head = Utf8.decode(in.readNBytes(1 << 16)).replace(TextFile.BYTE_ORDER_MARK, "");
            return head.indexOf('\0') < 0 && LOOKS_LIKE_TEST.matcher(head).find();
        }
    }
}
