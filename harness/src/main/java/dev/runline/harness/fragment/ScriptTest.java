package dev.runline.harness.fragment;

import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.script.Step;
import dev.runline.harness.script.Substitutions;
import dev.runline.harness.script.TestPaths;
import dev.runline.harness.script.TestScript;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.syntax.BashCommand;
import dev.runline.harness.syntax.Dialect;
import dev.runline.harness.syntax.ParsedLine;
import dev.runline.harness.syntax.ShellParser;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A fragment of a lit or {@code runline.toml} suite. */
public record ScriptTest(Site site, ScriptRules rules, String fileName, Optional<Group> group) implements Fragment {
    @Override
    public Result run(Execution execution) throws IOException {
        if (!rules.features().supported()) {
            return Result.of(Verdict.UNSUPPORTED, "Test is unsupported");
        }
        // Conditions and substitutions are the user's regular expressions, which may take for ever.
        Optional<Reading> read = execution.within(site.timeLimit(), unused -> read());
        if (read.isEmpty()) {
            return ScriptRun.timedOutReading(site);
        } else if (read.get().withoutRunning().isPresent()) {
            return read.get().withoutRunning().get();
        }
        boolean xfail = read.get().xfail();
        Result result = new ScriptRun(this).run(read.get().lines(), read.get().retries(), execution);
        // lit lets a test that passed at a later attempt stand, even if it was expected to fail.
        boolean stands = result.verdict() == Verdict.FLAKYPASS && isLits();
        return xfail && !stands ? result.withVerdict(result.verdict().expectingFailure()) : result;
    }

    private record Reading(Optional<Result> withoutRunning, List<RunLine> lines, boolean xfail, int retries) {
        static Reading skipped(Verdict verdict, String why) {
            return new Reading(Optional.of(Result.of(verdict, why)), List.of(), false, 0);
        }
    }

    private boolean isLits() {
        return site.place().suite().kind() == Suite.Kind.LIT;
    }

    private Reading read() {
        Path file = file();
        TestScript script = TestScript.parse(file, TextFile.read(file));
        if (!(isLits() ? script.hasRunLine() : script.hasCommand())
                && rules.preamble().isEmpty()) {
            throw BadInputException.in(file, "Test has no 'RUN:' line; add one, or exclude the file");
        }
        var applicability = new Applicability(file, script, rules);
        boolean xfail = site.overrides().expectsFailure(name(), applicability.expectsFailure());
        Optional<String> unsupported = applicability.unsupported();
        if (unsupported.isPresent()) {
            return Reading.skipped(Verdict.UNSUPPORTED, unsupported.get());
        } else if (xfail && site.overrides().has(Overrides.Switch.EXCLUDE_XFAIL)) {
            return Reading.skipped(Verdict.EXCLUDED, "excluding XFAIL tests");
        }
        int retries =
                script.retries().orElse(rules.retries().orElse(site.overrides().retries()));
        return new Reading(Optional.empty(), runLines(script, file), xfail, retries);
    }

    @Override
    public List<RunLine> runLines(String text) {
        return runLines(TestScript.parse(file(), text), file());
    }

    /** Those in force at the top of the test. */
    public Substitutions substitutions() {
        var paths = new TestPaths(file(), site.scratch().temporary(fileName));
        return new Substitutions(rules.substitutions(), paths, rules.features().available(), rules.recursionLimit());
    }

    private List<RunLine> runLines(TestScript script, Path file) {
        var steps = new ArrayList<Step>();
        for (String command : rules.preamble()) {
            steps.add(new Step.Run(0, command, 0));
        }
        steps.addAll(script.steps());
        Substitutions substitutions = substitutions();
        var lines = new ArrayList<RunLine>(steps.size());
        for (Step step : steps) {
            try {
                if (step instanceof Step.Define define) {
                    substitutions.define(define);
                } else if (step instanceof Step.Run run) {
                    refuseHiddenContinuation(run);
                    lines.add(new RunLine(run.line(), forShell(substitutions.expand(run.command()))));
                }
            } catch (IllegalArgumentException e) {
                throw BadInputException.at(file, step.line(), String.valueOf(e.getMessage()));
            }
        }
        return lines;
    }

    /** Continued lines are joined before the shell sees them, so a comment in one would take in the rest. */
    private void refuseHiddenContinuation(Step.Run run) {
        String before = run.command().substring(0, run.lastPart());
        if (before.contains("#")
                && !run.command().substring(run.lastPart()).stripLeading().startsWith("#")
                && BashCommand.at(before, 0).has(BashCommand.Kind.COMMENT)
                && (site.shell().dialect() == Dialect.BASH
                        || ShellParser.parse(run.command(), Dialect.LIT) instanceof ParsedLine.ForBash)) {
            throw new IllegalArgumentException(
                    "the comment hides the RUN line that continues it; move the comment, or remove the backslash");
        }
    }

    private String forShell(String line) {
        return site.shell().dialect() == Dialect.BASH && line.contains("%{readfile:")
                ? line.replaceAll("%\\{readfile:([^}]*)}", "\\$(cat $1)")
                : line;
    }
}
