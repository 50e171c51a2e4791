package dev.runline.harness.fragment.lint;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.script.Vocabulary;
import dev.runline.harness.process.Environment;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Lints tests in two rounds, since what a file's checks come to depends on every test that names it. */
public final class Linter {
    private final Diagnostics diagnostics;
    private final Map<Path, LintedTest> tests = new LinkedHashMap<>();
    private final Map<Path, List<CheckCalls.Call>> calls = new LinkedHashMap<>();
    private final Map<Path, LintedScript> scripts = new HashMap<>();
    private final Map<Path, Vocabulary> vocabularies = new HashMap<>();
    private final Set<Finding> findings = new TreeSet<>();

    private Linter(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    /**
     * Sorted. A file that cannot be read is an error in the diagnostics, and the rest are still linted.
     *
     * @param loose tests that are in no suite, and so would run in {@code environment}
     */
    public static List<Finding> lint(
            List<Fragment> inSuites, Collection<Path> loose, Environment environment, Diagnostics diagnostics) {
        var linter = new Linter(diagnostics);
        inSuites.forEach(test ->
                linter.tests.putIfAbsent(test.file(), new LintedTest(test.file(), Optional.of(test), environment)));
        loose.forEach(file -> linter.tests.put(file, new LintedTest(file, Optional.empty(), environment)));
        return linter.run();
    }

    private List<Finding> run() {
        tests.values().forEach(test -> reporting(() -> readCommands(test)));
        var neighbours = new Neighbours(tests.keySet());
        calls.keySet().forEach(file -> reporting(() -> readDirectives(SourceLines.read(file), neighbours)));
        return List.copyOf(findings);
    }

    private void reporting(Runnable step) {
        try {
            step.run();
        } catch (BadInputException e) {
            diagnostics.error(String.valueOf(e.getMessage()));
        }
    }

    private void readCommands(LintedTest test) {
        SourceLines source = SourceLines.read(test.file());
        var script = new LintedScript(test, source);
        scripts.put(test.file(), script);
        findings.addAll(script.faults());
        findings.addAll(SubstitutionLint.findings(test, source, script));
        findings.addAll(new FeatureLint(test, source, vocabulary(test)).findings(script));
        List<CheckCalls.Call> own = calls.computeIfAbsent(test.file(), file -> new ArrayList<>());
        if (!script.faults().isEmpty()) {
            own.add(CheckCalls.open(test));
        }
        for (CheckCalls.Call call : CheckCalls.of(test, script.lines())) {
            calls.computeIfAbsent(call.file(), file -> new ArrayList<>()).add(call);
        }
    }

    private Optional<Vocabulary> vocabulary(LintedTest test) {
        return test.rules()
                .map(rules -> vocabularies.computeIfAbsent(test.folder(), folder -> {
                    var vocabulary = new Vocabulary(rules.features().available());
                    rules.features().possible().accept(folder, vocabulary);
                    return vocabulary;
                }));
    }

    private void readDirectives(SourceLines source, Neighbours neighbours) {
        List<LeadingWord> leads = LeadingWord.in(source);
        var readers = new ArrayList<>(requireNonNull(calls.get(source.file())));
        LintedTest test = tests.get(source.file());
        LintedScript script = scripts.get(source.file());
        Set<Integer> claimed = Set.of();
        if (test != null && script != null) {
            Set<String> prefixes =
                    readers.stream().flatMap(call -> call.prefixes().stream()).collect(Collectors.toSet());
            var keywords = new KeywordLint(test, source, leads, prefixes);
            findings.addAll(keywords.findings());
            claimed = keywords.claimed();
            boolean runsNothing = script.lines().isEmpty() && script.faults().isEmpty();
            boolean onlyChecks =
                    test.fragment().isEmpty() && (!readers.isEmpty() || neighbours.mayCheck(source.file(), "CHECK"));
            if (runsNothing && !keywords.hasBrokenRunLine() && !onlyChecks) {
                findings.add(
                        new Finding(source.file(), 1, 1, "the test has no 'RUN:' line; add one, or exclude the file"));
            }
            // One cause gets one finding: the checks of a RUN line that is not read need none of their own.
            if (runsNothing || keywords.hasBrokenRunLine()) {
                readers.add(CheckCalls.open(test));
            }
        }
        findings.addAll(new CheckLint(source, readers, claimed)
                .findings(leads, prefix -> neighbours.mayCheck(source.file(), prefix)));
    }
}
