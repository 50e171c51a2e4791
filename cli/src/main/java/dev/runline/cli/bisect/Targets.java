package dev.runline.cli.bisect;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.triage.bisect.Observation;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.checkout.RevisionTree.Leftovers;
import dev.runline.reports.paired.PairedSeries;
import dev.runline.reports.results.SubResults;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Cause;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds, at the bad commit, the tests that the user's words stand for.
 *
 * @param renamed the files that had another name at the good commit
 */
record Targets(TestedTree tree, BisectSetup setup, RunlineInvocation invocation, String metric, Set<String> renamed) {
    /** No words stand for all that fails. */
    Map<String, Subject> find(List<String> words, String bad) throws IOException {
        var build = new Subject(Step.CHECK, "", "", 0, Subject.Copying.NEVER);
        // What an earlier bisection left could hide a failure, and nothing later looks for one.
        if (tree.build(bad, Leftovers.OF_SAME_COMMIT).kind() != Observation.Kind.GOOD) {
            // The others are kept, so that the answer says that they cannot be tested.
            var found = new LinkedHashMap<>(Map.of(Cause.BUILD, build));
            for (String word : words) {
                found.put(word.contains(" :: ") || word.equals(Cause.BUILD) ? word : inTree(word), build);
            }
            return found;
        }
        Map<String, Subject> found =
                named(words.stream().filter(word -> word.contains(" :: ")).collect(Collectors.toSet()));
        for (String word : words.isEmpty() ? List.of("") : words) {
            if (word.equals(Cause.BUILD)) {
                found.put(word, build);
            } else if (!word.contains(" :: ")) {
                found.putAll(under(word, bad));
            }
        }
        return found;
    }

    /** A name that no test has is kept, so that the answer says so. */
    private Map<String, Subject> named(Set<String> names) throws IOException {
        var found = new LinkedHashMap<String, Subject>();
        for (Step step : Step.values()) {
            if (found.size() < names.size()) {
                TestedTree.Ran ran = tree.run(step, "", names);
                Map<String, TestRecord> tests = ran.tests();
                names.stream()
                        .filter(tests::containsKey)
                        .forEach(name -> found.putAll(choose(
                                List.of(requireNonNull(tests.get(name))),
                                ran.files(),
                                new Subject(step, "", metric, 0, Subject.Copying.NEVER),
                                true)));
            }
        }
        names.forEach(
                name -> found.putIfAbsent(name, new Subject(Step.PROGRAMS, "", metric, 0, Subject.Copying.NEVER)));
        return found;
    }

    private Map<String, Subject> under(String word, String bad) throws IOException {
        String path = word.isEmpty() ? "" : inTree(word);
        boolean isOne = !Files.isDirectory(tree.root().resolve(path));
        var found = new LinkedHashMap<String, Subject>();
        String trouble = "";
        for (Step step : path.isEmpty() ? List.of(Step.values()) : List.of(stepOf(path))) {
            Subject.Copying copying = !Files.isRegularFile(setup.repository().resolve(path))
                    ? Subject.Copying.NEVER
                    : tree.lacks(path) ? Subject.Copying.ALWAYS : Subject.Copying.UNLESS_IT_FAILS_AT_THE_GOOD_END;
            Closeable borrowed = tree.borrow(path);
            try (borrowed) {
                TestedTree.Ran ran = tree.run(step, path, Set.of());
                trouble = ran.trouble().isEmpty() ? trouble : ": " + ran.trouble();
                found.putAll(choose(
                        List.copyOf(ran.tests().values()),
                        ran.files(),
                        new Subject(step, path, metric, 0, copying),
                        isOne));
            }
        }
        if (found.isEmpty()) {
            throw new BadInputException(
                    (isOne ? word + " is no test" : "no test fails" + (word.isEmpty() ? "" : " in " + word)) + " at "
                            + Commit.abbreviate(bad) + trouble);
        }
        return found;
    }

    /** Those that fail. One that was named and passes may be flaky, or if it is a program, slower. */
    private Map<String, Subject> choose(
            List<TestRecord> tests, Map<String, String> files, Subject where, boolean isOne) {
        List<TestRecord> failures = SubResults.failures(tests);
        boolean measures = !metric.isEmpty() || (where.step() == Step.PROGRAMS && isOne && failures.isEmpty());
        var chosen = new LinkedHashMap<String, Subject>();
        for (TestRecord test : measures || (isOne && failures.isEmpty()) ? SubResults.counted(tests) : failures) {
            String judged =
                    !measures || test.verdict().isFailure() ? "" : metric.isEmpty() ? PairedSeries.EXEC_TIME : metric;
            String file = requireNonNull(files.get(test.name().toString()));
            // Only a copy lets the commits before the renaming be judged.
            chosen.put(
                    test.name().toString(),
                    renamed.contains(file)
                                    && Files.isRegularFile(setup.repository().resolve(file))
                            ? new Subject(
                                    where.step(), file, judged, 0, Subject.Copying.UNLESS_IT_FAILS_AT_THE_GOOD_END)
                            : new Subject(where.step(), where.path(), judged, 0, where.copying()));
        }
        return chosen;
    }

    private Step stepOf(String path) {
        return Step.PROGRAMS.folders(tree.settings()).stream()
                        .anyMatch(folder ->
                                Path.of(path).startsWith(Path.of(folder).normalize()))
                ? Step.PROGRAMS
                : Step.CHECK;
    }

    private String inTree(String word) throws IOException {
        Path path = invocation.directory().toRealPath().resolve(word).normalize();
        path = path.startsWith(setup.repository()) || !Files.exists(path) ? path : path.toRealPath();
        if (!path.startsWith(setup.repository())) {
            throw new BadInputException(word + " is outside the project, " + Places.show(setup.repository()));
        }
        String relative = setup.repository().relativize(path).toString();
        if (tree.lacks(relative) && !Files.isRegularFile(path)) {
            throw new BadInputException(word + ": no such test, in the work tree or at the bad commit");
        }
        return relative;
    }
}
