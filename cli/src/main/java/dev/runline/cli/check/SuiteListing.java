package dev.runline.cli.check;

import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.fragment.script.TestScript;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.RunLineTest;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.TextFile;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The flags that show what discovery found, and run nothing. */
final class SuiteListing {
    @Option(names = "--show-suites", description = "List the suites and exit.")
    boolean suites;

    @Option(names = "--show-tests", description = "List the tests and exit.")
    boolean tests;

    @Option(names = "--show-used-features", description = "List the features that tests name, and exit.")
    boolean features;

    boolean isWanted() {
        return suites || tests || features;
    }

    void print(List<FoundSuite> found, Terminal terminal) {
        var text = new StringBuilder();
        if (suites) {
            text.append("-- Test Suites --\n");
            found.stream()
                    .sorted(Comparator.comparing(each -> each.suite().name()))
                    .forEach(each -> describe(each, text));
        }
        List<TestCase> all =
                found.stream().flatMap(each -> each.tests().stream()).toList();
        if (tests) {
            text.append("-- Available Tests --\n");
            all.stream()
                    .map(TestCase::name)
                    .sorted()
                    .forEach(name -> text.append("  ").append(name).append('\n'));
        }
        if (features) {
            text.append(String.join(" ", usedFeatures(all))).append('\n');
        }
        terminal.print(text.toString());
    }

    private static void describe(FoundSuite found, StringBuilder text) {
        Suite suite = found.suite();
        text.append("  " + suite.name() + " - " + found.tests().size() + " tests\n");
        text.append("    Source Root: " + suite.sourceRoot() + "\n    Exec Root  : " + suite.outputRoot() + "\n");
        for (ScriptRules rules : rules(found.tests().get(0)).stream().toList()) {
            text.append("    Available Features: "
                    + String.join(" ", new TreeSet<>(rules.features().available())) + "\n");
            var substitutions = new StringJoiner("\n" + " ".repeat(29), "    Available Substitutions: ", "\n");
            rules.substitutions().stream()
                    .sorted(Comparator.comparing(Substitution::pattern))
                    .forEach(each ->
                            substitutions.add(each.pattern() + " => " + ShellQuoting.resolve(each.replacement())));
            text.append(substitutions);
        }
    }

    private static Optional<ScriptRules> rules(TestCase test) {
        return test instanceof RunLineTest file ? file.fragment().directives().rules() : Optional.empty();
    }

    private static Set<String> usedFeatures(List<TestCase> tests) {
        var names = new TreeSet<String>();
        for (TestCase test : tests) {
            if (rules(test).isPresent()) {
                TestScript script = TestScript.parse(test.file(), TextFile.read(test.file()));
                Stream.of(script.requires(), script.unsupported(), script.xfails())
                        .flatMap(List::stream)
                        .forEach(item -> names.addAll(item.features()));
            }
        }
        return names;
    }
}
