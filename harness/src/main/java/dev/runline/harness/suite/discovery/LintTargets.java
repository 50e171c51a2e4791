package dev.runline.harness.suite.discovery;

import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.PrintedNames;
import dev.runline.harness.suite.RunLineTest;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The RUN-line tests at the paths that a user gave to {@code lint}.
 *
 * @param loose those that are in no suite, and are known only by their looks
 */
public record LintTargets(List<Fragment> inSuites, Set<Path> loose) {
    private static final Pattern LOOKS_LIKE_TEST =
            Pattern.compile("(?m)^[ \\t;#/*!@-]*+((?i:RUN) ?:|RUN .*%s|CHECK(-[A-Z]+)?:)");

    public static LintTargets find(List<Path> paths, Discovery discovery, RunlineInvocation invocation) {
        var suites = new ArrayList<Path>();
        var loose = new LinkedHashSet<Path>();
        for (Path given : paths) {
            Path path = invocation.resolve(given);
            if (PrintedNames.isOne(given, invocation)
                    || discovery.kinds().above(path).isPresent()) {
                suites.add(given);
            } else if (!Files.isDirectory(path)) {
                loose.add(path);
            } else {
                FileTrees.walk(path, entry -> {
                    String name = String.valueOf(entry.getFileName());
                    if (name.equals("Inputs") || name.equals("CVS")) {
                        return false;
                    } else if (Files.isDirectory(entry)
                            && discovery.kinds().above(entry).isPresent()) {
                        return !suites.add(entry);
                    } else if (Files.isRegularFile(entry)
                            && !name.matches(".*\\.(md|rst|html|log|java|orig|rej)|.*~")
                            && looksLikeTest(entry)) {
                        loose.add(entry);
                    }
                    return true;
                });
            }
        }
        if (suites.isEmpty() && loose.isEmpty()) {
            throw new BadInputException("found no suite, and no file with RUN or CHECK lines, in "
                    + paths.stream().map(Path::toString).collect(Collectors.joining(", ")));
        }
        List<Fragment> fragments = (suites.isEmpty() ? List.<FoundSuite>of() : discovery.find(suites))
                .stream()
                        .flatMap(suite -> suite.tests().stream())
                        .flatMap(test -> test instanceof RunLineTest file ? Stream.of(file.fragment()) : Stream.empty())
                        .toList();
        return new LintTargets(fragments, loose);
    }

    private static boolean looksLikeTest(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String head = Utf8.decode(in.readNBytes(1 << 16)).replace(TextFile.BYTE_ORDER_MARK, "");
            return head.indexOf('\0') < 0 && LOOKS_LIKE_TEST.matcher(head).find();
        }
    }
}
