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
import dev.runline.harness.run.Failure;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.shell.Transcript;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.text.Decimals;
import dev.runline.harness.text.ShellQuoting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs a test that is one program and no script. */
final class SingleCommand {
    interface Attempt {
        Result run() throws IOException;
    }

    private SingleCommand() {}

    /** The attempt's result as the command line's flags would have it. */
    static Result overridden(TestCase test, Site site, Attempt attempt) throws IOException {
        Result result = site.overrides().has(Overrides.Switch.NO_EXECUTE) ? Result.of(Verdict.PASS, "") : attempt.run();
        return site.overrides().expectsFailure(test.name(), false)
                ? result.withVerdict(result.verdict().expectingFailure())
                : result;
    }

    /** PASS, FAIL or TIMEOUT, by how the program ended. Both of its streams go to {@code output}. */
    static Result run(Site site, List<String> words, Map<String, String> variables, Path output, Execution execution)
            throws IOException {
        Command command = command(site, words, variables);
        Optional<Exit> exit = execution.within(site.timeLimit(), sandbox -> {
            try (Channel file = sandbox.open(output, Channel.Mode.WRITE)) {
                return sandbox.spawn(command, new Stdio(Channel.NULL, file, file));
            }
        });
        var printed = new Capture();
        Files.copy(output, printed);
        var shown = new ArrayList<String>(variables.isEmpty() ? List.of() : List.of("env"));
        variables.forEach((name, value) -> shown.add(name + "=" + value));
        shown.addAll(words);
        var transcript = new Transcript();
        transcript.command(shown, printed, new Capture(), exit);
        String reason = exit.isEmpty()
                ? "Reached timeout of " + Decimals.limit(site.timeLimit())
                : exit.get().describe(printed.text());
        return Result.of(
                        exit.isEmpty() ? Verdict.TIMEOUT : exit.get().succeeded() ? Verdict.PASS : Verdict.FAIL,
                        transcript.text())
                .with(new Failure(Path.of(words.get(words.size() - 1)), 0, ShellQuoting.join(shown), exit, reason));
    }

    static Command command(Site site, List<String> words, Map<String, String> variables) throws IOException {
        Environment environment = site.toolbox().environment().with(variables);
        Path here = Path.of("").toAbsolutePath();
        Path executable = site.toolbox()
                .find(words.get(0), environment, here)
                .orElseThrow(() -> new NoSuchFileException(words.get(0)));
        return new Command(executable, words, here, environment, Limits.NONE);
    }
}
