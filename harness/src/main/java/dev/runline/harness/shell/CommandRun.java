package dev.runline.harness.shell;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.AccessLog;
import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.StartException;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.SystemCallException;
import dev.runline.harness.shell.builtin.Builtins;
import dev.runline.harness.shell.builtin.DeclinedException;
import dev.runline.harness.shell.builtin.RefusedCommandException;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs one resolved command: in the runner where it can, and otherwise through the toolbox. */
record CommandRun(
        Stage stage,
        Prefixes command,
        Resolution resolution,
        Dialect dialect,
        ScriptContext session,
        ShellState state) {
    /** Whether it most likely runs in the runner and only reads, so that starting it late costs nothing. */
    boolean isLightReader() {
        String name = command.name();
        return resolution instanceof Resolution.Builtin
                ? name.equals("FileCheck") || name.equals("count")
                : name.equals("grep") && resolution instanceof Resolution.Program program && program.hasShortcut();
    }

    /** With {@code appends} its output may be one of its inputs, which the real programs notice and no shortcut does. */
    Exit run(Stdio stdio, boolean appends) throws IOException {
        Sandbox.checkInterrupt();
        if (session.sandbox().accesses().isKept()) {
            noteAccesses();
        }
        Exit exit;
        try {
            if (resolution instanceof Resolution.NotFound missing) {
                return stage.refuse(missing.explanation(), command.isUnderNot() ? 1 : 127);
            } else if (resolution instanceof Resolution.Builtin builtin) {
                exit = inRunner(builtin.tool(), stdio);
            } else if (resolution instanceof Resolution.Program program) {
                exit = program(program.executable(), shortcut(program.hasShortcut() && !appends), stdio);
            } else if (resolution instanceof Resolution.BashBuiltin builtin) {
                Optional<Tool> shortcut = shortcut(builtin.hasShortcut());
                exit = shortcut.isPresent()
                        ? inRunner(shortcut.get(), stdio)
                        : bash(List.of("-c", "\"$0\" \"$@\"", command.name()), stdio);
            } else {
                exit = Exit.of(state.run(command.words(), stdio.err().output()));
            }
        } catch (StartException e) {
            String message = "cannot run "
                    + (resolution instanceof Resolution.Program program ? program.executable() : command.name())
                    + " in " + state.directory() + ": " + e.getMessage();
            if (dialect == Dialect.LIT) {
                throw new RefusedCommandException(message);
            }
            return stage.refuse(message, 126);
        }
        return command.negate(exit, stdio.err().output());
    }

    private void noteAccesses() throws IOException {
        AccessLog log = session.sandbox().accesses();
        if (resolution instanceof Resolution.Program program) {
            if (!program.hasShortcut() || !Builtins.hasShortcut(command.name())) {
                return;
            }
            // A shortcut is known to do what this very program does.
            log.note(Access.Kind.LOAD, program.executable());
        }
        if (!(resolution instanceof Resolution.NotFound)) {
            new BuiltinAccesses(log, state.directory()).note(command);
        }
    }

    private Optional<Tool> shortcut(boolean allowed) {
        return allowed ? Builtins.shortcut(command.name(), command.arguments(), state.directory()) : Optional.empty();
    }

    private Exit program(Path executable, Optional<Tool> shortcut, Stdio stdio) throws IOException {
        try {
            return shortcut.isPresent() ? inRunner(shortcut.get(), stdio) : process(executable, stdio);
        } catch (DeclinedException e) {
            return processAfter(e.consumed(), executable, stdio);
        }
    }

    /** Gives the real program the input that its stand-in has taken, and then the rest. */
    private Exit processAfter(byte[] consumed, Path executable, Stdio stdio) throws IOException {
        try (Pipe pipe = session.sandbox().pipe()) {
            var feeding = session.sandbox().inBackground(() -> {
                try (Channel writer = pipe.writer()) {
                    writer.output().write(consumed);
                    return consumed.length == 0 ? 0 : stdio.in().input().transferTo(writer.output());
                }
            });
            try {
                return process(executable, new Stdio(pipe.reader(), stdio.out(), stdio.err()));
            } finally {
                pipe.closeReader();
                // A program that stops reading is its own affair.
                feeding.exceptionally(brokenPipe -> 0L).join();
            }
        }
    }

    private Exit process(Path executable, Stdio stdio) throws IOException {
        try {
            return session.toolbox()
                    .run(
                            new Command(
                                    executable,
                                    command.words(),
                                    state.directory(),
                                    command.environment(),
                                    state.limits()),
                            stdio,
                            session.sandbox());
        } catch (StartException e) {
            if (dialect == Dialect.LIT || !e.isUnknownFormat()) {
                throw e;
            }
            // A script without a #! line.
            return bash(List.of(executable.toString()), stdio);
        }
    }

    private Exit bash(List<String> beforeArguments, Stdio stdio) throws IOException {
        var words = new ArrayList<>(beforeArguments);
        words.addAll(command.arguments());
        return session.sandbox()
                .spawn(Command.of(session.bash(), words, state.directory(), command.environment()), stdio);
    }

    private Exit inRunner(Tool tool, Stdio stdio) throws IOException {
        OutputStream out = buffered(stdio.out());
        OutputStream err = stdio.err().equals(stdio.out()) ? out : buffered(stdio.err());
        var invocation = new Invocation(
                command.arguments(),
                state.directory(),
                command.environment().variables(),
                stdio.in().input(),
                out,
                err);
        try {
            int status = tool.run(invocation);
            err.flush();
            out.flush();
            return Exit.of(status);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (SystemCallException e) {
            if (e.isBrokenPipe()) {
                return Exit.killedBy(Exit.SIGPIPE);
            }
            throw e;
        }
    }

    private static OutputStream buffered(Channel channel) {
        return channel instanceof Capture capture ? capture : new BufferedOutputStream(channel.output());
    }
}
