package dev.runline.harness.suite;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Limits;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.shell.Transcript;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs the tests of a folder that are one program and no script. As in lit, {@code directory} is the runner's own. */
public record SingleCommand(FolderSetup setup, Path directory) {
    public interface Attempt {
        Result run() throws IOException;
    }

    /** The attempt's result as the command line's flags would have it. */
    public Result overridden(TestName test, Attempt attempt) throws IOException {
        Result result =
                setup.overrides().has(Overrides.Switch.NO_EXECUTE) ? Result.of(Verdict.PASS, "") : attempt.run();
        return setup.overrides().expectsFailure(test, false)
                ? result.withVerdict(result.verdict().expectingFailure())
                : result;
    }

    /** A scratch path for that name, with nothing of an earlier run there. */
    public Path cleanScratch(String name) throws IOException {
        setup.scratch().clean(name);
        return setup.scratch().temporary(name);
    }

    /** PASS, FAIL or TIMEOUT, by how the program ended. Both of its streams go to {@code output}. */
    public Result run(List<String> words, Map<String, String> variables, Path output, Execution execution)
            throws IOException {
        Command command = command(words, variables);
        Optional<Exit> exit = execution.within(setup.timeLimit(), sandbox -> {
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
                ? "Reached timeout of " + Decimals.limit(setup.timeLimit())
                : exit.get().describe(printed.text());
        return Result.of(
                        exit.isEmpty() ? Verdict.TIMEOUT : exit.get().succeeded() ? Verdict.PASS : Verdict.FAIL,
                        transcript.text())
                .with(new Failure(Path.of(words.get(words.size() - 1)), 0, ShellQuoting.join(shown), exit, reason));
    }

    public Command command(List<String> words, Map<String, String> variables) throws IOException {
        Environment environment = setup.toolbox().environment().with(variables);

        Path executable = setup.toolbox()
                .find(words.get(0), environment, directory)
                .orElseThrow(() -> new NoSuchFileException(words.get(0)));
        return new Command(executable, words, directory, environment, Limits.NONE);
    }
}
