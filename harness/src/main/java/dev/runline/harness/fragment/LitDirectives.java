package dev.runline.harness.fragment;

import dev.runline.harness.fragment.script.ScriptStep;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.fragment.script.Substitutions;
import dev.runline.harness.fragment.script.TestPaths;
import dev.runline.harness.fragment.script.TestScript;
import dev.runline.harness.process.Environment;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.shell.syntax.BashCommand;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.syntax.ParsedLine;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * lit's directives, which {@code runline.toml} suites have too.
 *
 * @param asLit whether lit's oddities hold: an empty RUN line is enough, a pass on retry outweighs XFAIL, and commands get
 *     the test's name in a variable
 */
public record LitDirectives(ScriptRules given, boolean asLit) implements DirectiveReader {
    @Override
    public String unsupported() {
        return given.features().supported() ? "" : "Test is unsupported";
    }

    @Override
    public Reading read(Fragment test, String text) {
        TestScript script = TestScript.parse(test.file(), text, given.release());
        if (!(asLit ? script.hasRunLine() : script.hasCommand())
                && given.preamble().isEmpty()) {
            throw BadInputException.in(test.file(), "Test has no 'RUN:' line; add one, or exclude the file");
        }
        var applicability = new Applicability(test.file(), script, given);
        boolean xfail = applicability.expectsFailure();
        Optional<String> unsupported = applicability.unsupported();
        return unsupported.isPresent()
                ? new Decided(Result.of(Verdict.UNSUPPORTED, unsupported.get()))
                : new Script(
                        () -> runLines(test, script),
                        xfail,
                        script.retries().isPresent() ? script.retries() : given.retries(),
                        asLit ? Map.of(Environment.TEST_NAME, test.name().toString()) : Map.of(),
                        asLit);
    }

    @Override
    public List<RunLine> runLines(Fragment test, String text) {
        return runLines(test, TestScript.parse(test.file(), text, given.release()));
    }

    @Override
    public List<Substitution> substitutions() {
        return given.substitutions();
    }

    @Override
    public Optional<ScriptRules> rules() {
        return Optional.of(given);
    }

    private List<RunLine> runLines(Fragment test, TestScript script) {
        Path file = test.file();
        Dialect dialect = test.setup().shell().dialect();
        var steps = new ArrayList<ScriptStep>();
        for (String command : given.preamble()) {
            steps.add(new ScriptStep.Run(0, command, 0));
        }
        steps.addAll(script.steps());
        var substitutions = new Substitutions(
                given.substitutions(),
                new TestPaths(file, test.temporary(), given.release()),
                given.features().available(),
                given.recursionLimit());
        var lines = new ArrayList<RunLine>(steps.size());
        for (ScriptStep step : steps) {
            try {
                if (step instanceof ScriptStep.Define define) {
                    substitutions.define(define);
                } else if (step instanceof ScriptStep.Run run) {
                    refuseHiddenContinuation(run, dialect);
                    lines.add(new RunLine(file, run.line(), forShell(substitutions.expand(run.command()), dialect)));
                }
            } catch (IllegalArgumentException e) {
                throw BadInputException.at(file, step.line(), String.valueOf(e.getMessage()));
            }
        }
        return lines;
    }

    /** Continued lines are joined before the shell sees them, so a comment in one would take in the rest. */
    private static void refuseHiddenContinuation(ScriptStep.Run run, Dialect dialect) {
        String before = run.command().substring(0, run.lastPart());
        if (before.contains("#")
                && !run.command().substring(run.lastPart()).stripLeading().startsWith("#")
                && BashCommand.at(before, 0).has(BashCommand.Kind.COMMENT)
                && (dialect == Dialect.BASH
                        || ShellParser.parse(run.command(), Dialect.LIT) instanceof ParsedLine.ForBash)) {
            throw new IllegalArgumentException(
                    "the comment hides the RUN line that continues it; move the comment, or remove the backslash");
        }
    }

    private static String forShell(String line, Dialect dialect) {
        return dialect == Dialect.BASH && line.contains("%{readfile:")
                ? line.replaceAll("%\\{readfile:([^}]*)}", "\\$(cat $1)")
                : line;
    }
}
