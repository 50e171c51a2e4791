package dev.runline.harness.shell;

import dev.runline.harness.process.Environment;
import dev.runline.harness.shell.builtin.Builtins;
import dev.runline.harness.shell.builtin.RefusedCommandException;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds what each command of a pipeline stands for, by the rules of its dialect. */
record CommandResolver(Dialect dialect, ScriptContext session, ShellState state, boolean piped) {
    /** What lit does in its own process, so that {@code env} and {@code not --crash} cannot call it. */
    private static final Set<String> LIT_INTERNAL = Set.of("echo", "mkdir", "rm");

    private static final Set<String> BASH_INTERNAL = Set.of("echo", "true", "false", "test", "[", "printf", "pwd");

    Prefixes prefixes(List<String> words) throws IOException {
        return new Prefixes(words, state.environment(), dialect, this::isRemovable);
    }

    private boolean isRemovable(String prefix, Environment environment) throws IOException {
        Toolbox toolbox = session.toolbox();
        Optional<Path> file =
                toolbox.isPlain() ? Optional.empty() : session.find(prefix, environment, state.directory());
        return file.isPresent()
                && (prefix.equals("env") ? Toolbox.isSystemProgram(file.get()) : session.isHelper(prefix, file.get()));
    }

    /** Throws {@link RefusedCommandException} if lit would refuse the command, which it does before any stage has started. */
    Resolution resolve(Prefixes command) throws IOException {
        return dialect == Dialect.LIT ? forLit(command) : forBash(command);
    }

    private Resolution forBash(Prefixes command) throws IOException {
        if (command.isEmpty() && ShellState.isCommand(command.name(), dialect)) {
            return new Resolution.StateChange();
        } else if (command.isEmpty() && BASH_INTERNAL.contains(command.name())) {
            return new Resolution.BashBuiltin(mayRunInRunner(command));
        }
        return onPath(command);
    }

    private Resolution forLit(Prefixes command) throws IOException {
        String name = command.name();
        boolean changesState = ShellState.isCommand(name, dialect);
        // In a pipeline, lit runs the system's echo.
        if (changesState || (LIT_INTERNAL.contains(name) && !(piped && name.equals("echo")))) {
            if (command.hasEnv() || command.expectsCrash()) {
                throw new RefusedCommandException(
                        "Error: '" + (command.hasEnv() ? "env" : "not --crash") + "' cannot call '" + name + "'");
            } else if (piped) {
                throw new RefusedCommandException("Unsupported: '" + name + "' cannot be part of a pipeline");
            }
            return changesState
                    ? new Resolution.StateChange()
                    : new Resolution.Builtin(Builtins.ofLit(name).orElseThrow());
        } else if (!state.directory().equals(session.directory()) && !Files.isDirectory(state.directory())) {
            throw new RefusedCommandException(
                    "cannot run " + name + " in " + state.directory() + ": there is no such folder");
        } else if ((name.equals("cat") || name.equals("diff")) && !usesDescriptors(command)) {
            return new Resolution.Builtin(Builtins.ofLit(name).orElseThrow());
        }
        Resolution found = onPath(command);
        if (found instanceof Resolution.NotFound missing && !command.isUnderNot()) {
            throw new RefusedCommandException(missing.explanation());
        }
        return found;
    }

    private Resolution onPath(Prefixes command) throws IOException {
        Toolbox toolbox = session.toolbox();
        Optional<Path> file = session.find(command.name(), command.environment(), state.directory());
        if (file.isEmpty()) {
            return new Resolution.NotFound(toolbox.explainMissing(command.name(), command.environment()));
        } else if (!mayRunInRunner(command)) {
            return new Resolution.Program(file.get(), false);
        }
        Optional<Tool> helper =
                asksAboutItself(command.arguments()) ? Optional.empty() : Builtins.helper(command.name());
        return helper.isPresent() && session.isHelper(command.name(), file.get())
                ? new Resolution.Builtin(helper.get())
                : new Resolution.Program(file.get(), Toolbox.isSystemProgram(file.get()));
    }

    /** Not where it matters whose process it is: under limits or a preloaded library, or with a file such as /dev/stdin. */
    private boolean mayRunInRunner(Prefixes command) {
        return !session.toolbox().isPlain()
                && state.limits().isEmpty()
                && command.environment().get("LD_PRELOAD").isEmpty()
                && !usesDescriptors(command);
    }

    /** A helper's help and version are its own, so they are for the executable to give. */
    private static boolean asksAboutItself(List<String> arguments) {
        return arguments.contains("--help") || arguments.contains("-h") || arguments.contains("--version");
    }

    private static boolean usesDescriptors(Prefixes command) {
        for (String argument : command.arguments()) {
            if (namesOwnProcess(argument)) {
                return true;
            }
        }
        return false;
    }

    /** Opened in the runner, such a file would be the runner's own. */
    static boolean namesOwnProcess(String text) {
        return text.contains("/dev/std") || text.contains("/dev/fd/") || text.contains("/proc/self/");
    }
}
