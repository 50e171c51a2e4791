package dev.runline.harness.lint;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.discovery.Discovery;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.ScriptTest;
import dev.runline.harness.lit.LitOptions;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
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
    private final Workspace workspace;
    private final Survey survey;
    private final Map<Path, Subject> tests = new LinkedHashMap<>();
    private final Map<Path, List<CheckCalls.Call>> calls = new LinkedHashMap<>();
    private final Map<Path, Script> scripts = new HashMap<>();
    private final Map<Path, Vocabulary> vocabularies = new HashMap<>();
    private final Set<Finding> findings = new TreeSet<>();

    private Linter(Workspace workspace, Survey survey) {
        this.workspace = workspace;
        this.survey = survey;
    }

    /** Sorted. A file that cannot be read is an error in the workspace's diagnostics, and the rest are still linted. */
    public static List<Finding> lint(List<Path> paths, Workspace workspace, LitOptions options) {
        var survey = new Survey(paths, options.configPrefix());
        if (survey.inSuites().isEmpty() && survey.loose().isEmpty()) {
            throw new BadInputException("found no suite, and no file with RUN or CHECK lines, in "
                    + paths.stream().map(Path::toString).collect(Collectors.joining(", ")));
        }
        var linter = new Linter(workspace, survey);
        try (var discovery = new Discovery(workspace, options)) {
            if (!survey.inSuites().isEmpty()) {
                for (Discovery.Found found : discovery.find(survey.inSuites())) {
                    for (TestCase test : found.tests()) {
                        if (test instanceof Fragment fragment) {
                            linter.tests.putIfAbsent(test.file(), new Subject(test.file(), Optional.of(fragment)));
                        }
                    }
                }
            }
            survey.loose().forEach(file -> linter.tests.put(file, new Subject(file, Optional.empty())));
            return linter.run();
        }
    }

    private List<Finding> run() {
        tests.values().forEach(test -> reporting(() -> readCommands(test)));
        var neighbours = new Neighbours(tests.keySet());
        calls.keySet().forEach(file -> reporting(() -> readDirectives(Source.read(file), neighbours)));
        return List.copyOf(findings);
    }

    private void reporting(Runnable step) {
        try {
            step.run();
        } catch (BadInputException e) {
            workspace.diagnostics().error(String.valueOf(e.getMessage()));
        }
    }

    private void readCommands(Subject test) {
        Source source = Source.read(test.file());
        var script = new Script(test, source);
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

    private Optional<Vocabulary> vocabulary(Subject test) {
        return test.fragment().orElse(null) instanceof ScriptTest script
                ? Optional.of(
                        vocabularies.computeIfAbsent(test.folder(), folder -> new Vocabulary(script, survey.roots())))
                : Optional.empty();
    }

    private void readDirectives(Source source, Neighbours neighbours) {
        List<Lead> leads = Lead.in(source);
        var readers = new ArrayList<>(requireNonNull(calls.get(source.file())));
        Subject test = tests.get(source.file());
        Script script = scripts.get(source.file());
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
