package dev.runline.harness.shell;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Limits;
import dev.runline.harness.shell.builtin.RefusedCommandException;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** What one command leaves for the next, and the commands that change it. */
final class ShellState {
    private static final Set<String> COMMANDS = Set.of(":", "cd", "export");
    private static final Set<String> LIT_COMMANDS = Set.of("pushd", "popd", "ulimit", "umask");

    private final Deque<Path> pushed = new ArrayDeque<>(0);
    private final Dialect dialect;
    private Path directory;
    private Environment environment;
    private Limits limits = Limits.NONE;

    ShellState(Path directory, Environment environment, Dialect dialect) {
        this.dialect = dialect;
        this.directory = directory;
        this.environment = dialect == Dialect.BASH ? environment.with("PWD", directory.toString()) : environment;
    }

    /** Takes over what a line under bash has left. */
    void become(Path otherDirectory, Environment otherEnvironment) {
        directory = otherDirectory;
        environment = otherEnvironment;
    }

    Path directory() {
        return directory;
    }

    Environment environment() {
        return environment;
    }

    Limits limits() {
        return limits;
    }

    static boolean isCommand(String name, Dialect dialect) {
        return COMMANDS.contains(name) || (dialect == Dialect.LIT && LIT_COMMANDS.contains(name));
    }

    int run(List<String> words, OutputStream err) throws IOException {
        String name = words.get(0);
        List<String> arguments = words.subList(1, words.size());
        if (dialect == Dialect.BASH && name.equals("cd")) {
            Path target = directory.resolve(arguments.get(0));
            if (arguments.size() > 1 || !Files.isDirectory(target) || !Files.isExecutable(target)) {
                err.write(Utf8.encode("cd: " + String.join(" ", arguments) + ": not a folder\n"));
                return 1;
            }
            // As in bash, ".." undoes a symbolic link where that leads to a folder.
            directory = Files.isDirectory(target.normalize()) ? target.normalize() : target.toRealPath();
            environment = environment.with("PWD", directory.toString());
            return 0;
        }
        switch (name) {
            case "cd" -> move(only(name, arguments));
            case "pushd" -> {
                pushed.push(directory);
                move(only(name, arguments));
            }
            case "popd" -> {
                if (!arguments.isEmpty() || pushed.isEmpty()) {
                    throw new RefusedCommandException(
                            arguments.isEmpty() ? "popd: directory stack empty" : "'popd' does not support arguments");
                }
                directory = pushed.pop();
            }
            case "export" -> export(dialect == Dialect.LIT ? List.of(only(name, arguments)) : arguments);
            case "umask" -> limits = limits.withUmask((int) number(name, only(name, arguments), 8) & 0777);
            case "ulimit" -> limit(arguments);
            default -> {}
        }
        return 0;
    }

    /** As in lit, a folder that is not there fails the next command and not this one. */
    private void move(String target) throws IOException {
        Path moved = directory.resolve(target);
        directory = !target.startsWith("/") && Files.isDirectory(moved) ? moved.toRealPath() : moved;
    }

    private void export(List<String> assignments) {
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals > 0) {
                environment = environment.with(assignment.substring(0, equals), assignment.substring(equals + 1));
            }
        }
    }

    private void limit(List<String> arguments) throws RefusedCommandException {
        if (arguments.size() != 2) {
            throw new RefusedCommandException("'ulimit' requires two arguments");
        }
        Limits.Resource resource = switch (arguments.get(0)) {
            case "-v" -> Limits.Resource.ADDRESS_SPACE;
            case "-s" -> Limits.Resource.STACK;
            case "-n" -> Limits.Resource.OPEN_FILES;
            case "-f" -> Limits.Resource.FILE_SIZE;
            default -> throw new RefusedCommandException("'ulimit' does not support option: " + arguments.get(0));
        };
        long unit = resource == Limits.Resource.ADDRESS_SPACE || resource == Limits.Resource.STACK ? 1024 : 1;
        String value = arguments.get(1);
        limits = limits.with(
                resource, value.equals("unlimited") ? Limits.UNLIMITED : unit * number("ulimit", value, 10));
    }

    private static long number(String command, String text, int radix) throws RefusedCommandException {
        try {
            return Long.parseUnsignedLong(text, radix);
        } catch (NumberFormatException e) {
            throw new RefusedCommandException("Error: '" + command + "': '" + text + "' is not a number");
        }
    }

    private static String only(String command, List<String> arguments) throws RefusedCommandException {
        if (arguments.size() != 1) {
            throw new RefusedCommandException("'" + command + "' supports only one argument");
        }
        return arguments.get(0);
    }
}
