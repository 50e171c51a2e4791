package dev.runline.harness.fragment;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** A test that is a file with RUN lines. */
public record Fragment(TestName name, Path file, FolderSetup setup, DirectiveReader directives) {
    public Result run(Execution execution) throws IOException {
        if (!directives.unsupported().isEmpty()) {
            return Result.of(Verdict.UNSUPPORTED, directives.unsupported());
        }
        // Conditions and substitutions are the user's regular expressions, which may take for ever.
        Optional<DirectiveReader.Reading> reading = execution.within(setup.timeLimit(), unused -> read());
        if (reading.isEmpty()) {
            return Result.of(
                    Verdict.TIMEOUT,
                    "Reached timeout of " + Decimals.limit(setup.timeLimit())
                            + " in the regular expression of a condition or a substitution");
        } else if (reading.get() instanceof DirectiveReader.Decided decided) {
            return decided.result();
        }
        var script = (DirectiveReader.Script) reading.get();
        Result result = new ScriptRun(this, script.variables())
                .run(
                        script.lines().get(),
                        script.retries().orElse(setup.overrides().retries()),
                        execution);
        boolean stands = !script.xfail() || (result.verdict() == Verdict.FLAKYPASS && script.retryOutweighsXfail());
        return stands ? result : result.withVerdict(result.verdict().expectingFailure());
    }

    /** Empty if no command would run, or if the run would rewrite the test. */
    public Optional<Recipe> recipe(Execution execution) throws IOException {
        Overrides overrides = setup.overrides();
        if (!directives.unsupported().isEmpty()
                || overrides.bless().isPresent()
                || overrides.has(Overrides.Switch.NO_EXECUTE)) {
            return Optional.empty();
        }
        if (!(execution.within(setup.timeLimit(), unused -> read()).orElse(null)
                instanceof DirectiveReader.Script script)) {
            return Optional.empty();
        }
        // The other switches change only what is shown, or which tests run.
        var settings = new StringJoiner("\0")
                .add(setup.directory().toString())
                .add(setup.shell().dialect().name())
                .add(setup.shell().failing().name())
                .add(Boolean.toString(setup.shell().pipefail()))
                .add(Long.toString(setup.timeLimit().toNanos()))
                .add(Boolean.toString(script.xfail()))
                .add(Boolean.toString(overrides.has(Overrides.Switch.PLAIN)))
                .add(Boolean.toString(overrides.has(Overrides.Switch.STRICT)));
        for (RunLine line : script.lines().get()) {
            settings.add(line.text());
        }
        Environment environment = setup.toolbox().environment();
        for (var variable : script.variables().entrySet()) {
            environment = environment.with(variable.getKey(), variable.getValue());
        }
        return Optional.of(new Recipe(settings.toString(), environment, temporary()));
    }

    /** With the command line's word on XFAIL, and with the lines made. */
    private DirectiveReader.Reading read() {
        DirectiveReader.Reading reading = directives.read(this, TextFile.read(file));
        if (!(reading instanceof DirectiveReader.Script script)) {
            return reading;
        }
        boolean xfail = setup.overrides().expectsFailure(name, script.xfail());
        if (xfail && setup.overrides().has(Overrides.Switch.EXCLUDE_XFAIL)) {
            return new DirectiveReader.Decided(Result.of(Verdict.EXCLUDED, "excluding XFAIL tests"));
        }
        List<RunLine> lines = script.lines().get();
        return new DirectiveReader.Script(
                () -> lines, xfail, script.retries(), script.variables(), script.retryOutweighsXfail());
    }

    public List<RunLine> runLines(String text) {
        return directives.runLines(this, text);
    }

    public String fileName() {
        return String.valueOf(file.getFileName());
    }

    /** What {@code %t} stands for. */
    public Path temporary() {
        return setup.scratch().temporary(fileName());
    }
}
