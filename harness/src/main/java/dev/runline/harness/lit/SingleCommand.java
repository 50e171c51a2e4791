package dev.runline.harness.lit;

import dev.runline.harness.fragment.Site;
import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Exit;
import dev.runline.harness.process.Limits;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.shell.Transcript;
import dev.runline.harness.suite.Overrides;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Runs a test that is one program and no script. */
final class SingleCommand {
    private SingleCommand() {}

    /** {@code judge} gives the verdict of a run that ended with status 0, from its stdout. */
    static Result run(
            TestCase test, Site site, List<String> words, Function<String, Verdict> judge, Execution execution)
            throws IOException {
        if (site.overrides().has(Overrides.Switch.NO_EXECUTE)) {
            return Result.of(Verdict.PASS, "");
        }
        var out = new Capture();
        var err = new Capture();
        Command command = command(site, words);
        var stdio = new Stdio(Channel.NULL, out, err);
        // A GoogleTest program is run once for each of its cases, and may take long to load.
        boolean fork = test instanceof GoogleTest && site.toolbox().mayFork();
        Optional<Exit> exit = execution.within(
                site.timeLimit(), sandbox -> fork ? sandbox.fork(command, stdio) : sandbox.spawn(command, stdio));
        var transcript = new Transcript();
        transcript.command(words, out, err, exit);
        Verdict verdict =
                exit.isEmpty() ? Verdict.TIMEOUT : exit.get().succeeded() ? judge.apply(out.text()) : Verdict.FAIL;
        return Result.of(
                site.overrides().expectsFailure(test.name(), false) ? verdict.expectingFailure() : verdict,
                transcript.text());
    }

    static Command command(Site site, List<String> words) throws IOException {
        Environment environment = site.toolbox().environment();
        Path here = Path.of("").toAbsolutePath();
        Path executable = site.toolbox()
                .find(words.get(0), environment, here)
                .orElseThrow(() -> new NoSuchFileException(words.get(0)));
        return new Command(executable, words, here, environment, Limits.NONE);
    }
}
