package dev.runline.harness.fragment;

import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.builtin.Builtins;
import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Exit;
import dev.runline.harness.script.Step;
import dev.runline.harness.script.Substitutions;
import dev.runline.harness.script.TestPaths;
import dev.runline.harness.script.TestScript;
import dev.runline.harness.shell.Transcript;
import dev.runline.harness.syntax.Dialect;
import dev.runline.harness.syntax.ShellParser;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Puts the time to use that is spent waiting for Python or the first worker: runs the code that every test needs on a made-up one, so
 * that it is loaded and compiled when the real tests start.
 */
public final class Preheat implements Listener {
    private static final int MAX_ROUNDS = 600;
    private static final String TEST =
            "; RUN: tool -flag 'a b' < %s > %t && not tool %t 2>&1 | FileCheck %s\n; CHECK: value\n";

    private volatile boolean wanted = true;

    public Preheat() {
        var thread = new Thread(this::run, "runline-preheat");
        thread.setDaemon(true);
        if (Runtime.getRuntime().availableProcessors() > 1) {
thread.start();
}
    }

    private void run() {
        Path file = Path.of("/preheat");
        Tool fileCheck = Builtins.helper("FileCheck").orElseThrow();
        var arguments = List.of("-", "--input-file=/dev/null", "--allow-empty");
        byte[] checks = "CHECK-NOT: some value\n".getBytes(UTF_8);
        try {
            for (int round = 0; wanted && round < MAX_ROUNDS; round++) {
                var run = (Step.Run) TestScript.parse(file, TEST).steps().get(0);
                String line = new Substitutions(List.of(), new TestPaths(file, file), Set.of(), OptionalInt.empty())
                        .expand(run.command());
                ShellParser.parse(line, Dialect.LIT);
                var output = new Capture();
                fileCheck.run(
                        new Invocation(arguments, file, Map.of(), new ByteArrayInputStream(checks), output, output));
                new Transcript().command(arguments, output, output, Optional.of(Exit.SUCCESS));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Stops when the first test has its result. */
    @Override
    public void on(Event event) {
        if (event instanceof Event.TestFinished) {
            wanted = false;
        }
    }
}
