package dev.runline.harness.suite;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lets a test's printed name, {@code SUITE :: PATH}, stand wherever its path can. */
public final class PrintedNames {
    private PrintedNames() {}

    public static boolean isOne(Path word, RunlineInvocation invocation) {
        return word.toString().contains(" :: ") && !Files.exists(invocation.resolve(word));
    }

    /**
     * Names are looked for in the folders that the {@code [nightly]} table has under {@code key}, or else in the {@code usual}
     * one, or else in the working folder.
     *
     * @param finder gives the tests at these paths, with those of its earlier calls
     */
    public static List<FoundSuite> find(
            List<Path> words,
            String key,
            String usual,
            RunlineInvocation invocation,
            Function<List<Path>, List<FoundSuite>> finder) {
        List<Path> paths =
                words.stream().filter(word -> !isOne(word, invocation)).toList();
        var wanted = new HashSet<String>(paths.isEmpty() ? Set.of() : names(finder.apply(paths)));
        List<String> folders = SettingsFile.in(invocation.directory())
                .flatMap(top -> top.table("nightly").strings(key))
                .orElse(List.of(Files.isDirectory(invocation.resolve(Path.of(usual))) ? usual : "."));
        List<FoundSuite> all = finder.apply(folders.stream().map(Path::of).toList());
        Set<String> known = names(all);
        for (Path word : words.stream().filter(word -> isOne(word, invocation)).toList()) {
            wanted.add(withParents(word.toString())
                    .filter(known::contains)
                    .findFirst()
                    .orElseThrow(() -> new BadInputException("there is no test '" + word + "' in "
                            + String.join(", ", folders) + Spelling.suggest(word.toString(), known))));
        }
        return all.stream()
                .map(suite -> new FoundSuite(
                        suite.suite(),
                        suite.tests().stream()
                                .filter(test -> wanted.contains(test.name().toString()))
                                .toList(),
                        suite.report()))
                .filter(suite -> !suite.tests().isEmpty())
                .toList();
    }

    /** The name, and then those of the tests whose sub-result, TEST:NAME, it could be. */
    public static Stream<String> withParents(String name) {
        return IntStream.iterate(
                        name.length(), end -> end > name.indexOf(" :: ") + 3, end -> name.lastIndexOf(':', end - 1))
                .mapToObj(end -> name.substring(0, end));
    }

    private static Set<String> names(List<FoundSuite> suites) {
        return suites.stream()
                .flatMap(suite -> suite.tests().stream())
                .map(test -> test.name().toString())
                .collect(Collectors.toSet());
    }
}
