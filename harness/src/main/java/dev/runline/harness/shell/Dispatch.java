package dev.runline.harness.shell;

import dev.runline.harness.builtin.Builtins;
import dev.runline.harness.builtin.DeclinedException;
import dev.runline.harness.builtin.UsageException;
import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Exit;
import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.StartException;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.SystemCallException;
import dev.runline.harness.syntax.Dialect;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import dev.runline.harness.toolbox.Toolbox;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Decides what runs one command: the shell itself, a built-in, or a program from the toolbox. */
final class Dispatch {
    /** What lit does in its own process, so that {@code env} and {@code not --crash} cannot call it. */
    private static final Set<String> LIT_INTERNAL = Set.of("echo", "mkdir", "rm");

    private final Stage stage;
    private final Dialect dialect;
    private final Session session;
    private final ShellState state;
    private final Prefixes prefixes;
    private final String name;
    private final List<String> arguments;
    private final boolean changesState;
    private final Optional<Tool> builtin;

    /** Throws before any stage of the pipeline has started, if lit would refuse this one. */
    Dispatch(Stage stage, Dialect dialect, Session session, ShellState state, boolean piped) throws IOException {
        this.stage = stage;
        this.dialect = dialect;
        this.session = session;
        this.state = state;
        prefixes = new Prefixes(
                stage.words(),
                state.environment(),
                dialect,
                session.toolbox().isPlain()
                        || (dialect == Dialect.BASH && !session.toolbox().servesHelper("not")));
        name = prefixes.words().get(0);
        arguments = prefixes.words().subList(1, prefixes.words().size());
        boolean lit = dialect == Dialect.LIT;
        changesState = ShellState.isCommand(name, dialect)
                && (lit || prefixes.words().size() == stage.words().size());
        // In a pipeline, lit runs the system's echo.
        boolean litsOwn = lit && !(piped && name.equals("echo"));
        Optional<Tool> ofLit = litsOwn && (LIT_INTERNAL.contains(name) || !usesDescriptors())
                ? Builtins.ofLit(name)
                : Optional.empty();
        builtin = ofLit.isEmpty()
                        && mayRunInRunner()
                        && !asksAboutItself()
                        && session.toolbox().servesHelper(name)
                ? Builtins.helper(name)
                : ofLit;
        if (litsOwn && (changesState || LIT_INTERNAL.contains(name))) {
            if (prefixes.hasEnv() || prefixes.expectsCrash()) {
                throw new UsageException(
                        "Error: '" + (prefixes.hasEnv() ? "env" : "not --crash") + "' cannot call '" + name + "'");
            } else if (piped) {
                throw new UsageException("Unsupported: '" + name + "' cannot be part of a pipeline");
            }
        } else if (lit && !state.directory().equals(session.directory()) && !Files.isDirectory(state.directory())) {
            throw new UsageException("cannot run " + name + " in " + state.directory() + ": there is no such folder");
        } else if (lit
                && builtin.isEmpty()
                && !prefixes.isUnderNot()
                && executable().isEmpty()) {
            throw new UsageException(session.toolbox().explainMissing(name, prefixes.environment()));
        }
    }

    /** Not where it matters whose process it is: under limits, or with a file such as /dev/stdin. */
    private boolean mayRunInRunner() {
        return !session.toolbox().isPlain() && state.limits().isEmpty() && !usesDescriptors();
    }

    /** A helper's help and version are its own, so they are for the executable to give. */
    private boolean asksAboutItself() {
        return arguments.contains("--help") || arguments.contains("-h") || arguments.contains("--version");
    }

    private boolean usesDescriptors() {
        for (String argument : arguments) {
            if (namesDescriptor(argument)) {
                return true;
            }
        }
        return false;
    }

    static boolean namesDescriptor(String text) {
        return text.contains("/dev/std") || text.contains("/dev/fd/") || text.contains("/proc/self/fd/");
    }

    /** Whether it most likely runs in the runner and only reads, so that starting it late costs nothing. */
    boolean isLightReader() {
        return builtin.isPresent()
                ? name.equals("FileCheck") || name.equals("count")
                : name.equals("grep") && mayRunInRunner();
    }

    private Optional<Path> executable() throws IOException {
        return session.toolbox().find(name, prefixes.environment(), state.directory());
    }

    Exit run(Stdio stdio) throws IOException {
        Sandbox.checkInterrupt();
        Exit exit;
        if (changesState) {
            exit = Exit.of(state.run(prefixes.words(), dialect, stdio.err().output()));
        } else if (builtin.isPresent()) {
            exit = inRunner(builtin.get(), stdio);
        } else {
            Optional<Path> executable = executable();
            if (executable.isEmpty()) {
                return stage.refuse(
                        session.toolbox().explainMissing(name, prefixes.environment()),
                        prefixes.isUnderNot() ? 1 : 127);
            }
            try {
                exit = program(executable.get(), stdio);
            } catch (StartException e) {
                String message = "cannot run " + executable.get() + " in " + state.directory() + ": " + e.getMessage();
                if (dialect == Dialect.LIT) {
                    throw new UsageException(message);
                }
                return stage.refuse(message, 126);
            }
        }
        return prefixes.negate(exit, stdio.err().output());
    }

    private Exit program(Path executable, Stdio stdio) throws IOException {
        Optional<Tool> shortcut = mayRunInRunner() && Toolbox.isSystemProgram(executable)
                ? Builtins.shortcut(name, arguments, state.directory())
                : Optional.empty();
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
        var command =
                new Command(executable, prefixes.words(), state.directory(), prefixes.environment(), state.limits());
        try {
            return session.toolbox().run(command, stdio, session.sandbox());
        } catch (StartException e) {
            if (dialect == Dialect.LIT || !e.isUnknownFormat()) {
                throw e;
            }
            // A script without a #! line.
            var script = new ArrayList<>(arguments);
            script.add(0, executable.toString());
            return session.sandbox()
                    .spawn(
                            Command.of(
                                    BashScript.bash(command.environment()),
                                    script,
                                    command.directory(),
                                    command.environment()),
                            stdio);
        }
    }

    private Exit inRunner(Tool tool, Stdio stdio) throws IOException {
        OutputStream out = buffered(stdio.out());
        OutputStream err = stdio.err().equals(stdio.out()) ? out : buffered(stdio.err());
        var invocation = new Invocation(
                arguments,
                state.directory(),
                prefixes.environment().variables(),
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
