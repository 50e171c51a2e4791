package dev.runline.harness.shell.builtin;

import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Built-in versions of echo, cat, diff and a few more, which save starting a process. They cover only plain uses that
 * succeed. With any other flag, or where an error would be printed, the real program runs, so its messages need no copy here.
 */
final class Shortcuts {
    static final Set<String> NAMES = Set.of("true", "false", "echo", "cat", "diff", "cmp", "grep", "mkdir", "rm");

    private Shortcuts() {}

    private interface Action {
        int run(Invocation invocation) throws IOException;
    }

    private record Shortcut(String name, Action action) implements Tool {
        @Override
        public int run(Invocation invocation) throws IOException {
            return action.run(invocation);
        }
    }

    static Optional<Tool> find(String name, List<String> arguments, Path directory) {
        String flag = !arguments.isEmpty() && arguments.get(0).startsWith("-") ? arguments.get(0) : "";
        List<String> operands = arguments.subList(flag.isEmpty() ? 0 : 1, arguments.size());
        if (name.equals("grep")) {
            return Grep.of(flag, operands, directory);
        }
        Action action;
        try {
            action = switch (name) {
                case "true" -> flag.isEmpty() ? invocation -> 0 : null;
                case "false" -> flag.isEmpty() ? invocation -> 1 : null;
                case "echo" -> echo(flag, operands);
                case "cat" -> flag.isEmpty() ? cat(paths(operands, directory)) : null;
                case "diff", "cmp" ->
                    flag.isEmpty() || (name.equals("diff") && flag.equals("-u"))
                            ? same(paths(operands, directory))
                            : null;
                case "mkdir" -> flag.equals("-p") ? mkdir(paths(operands, directory)) : null;
                case "rm" -> List.of("-f", "-rf", "-fr").contains(flag) ? rm(paths(operands, directory)) : null;
                default -> null;
            };
        } catch (IOException | InvalidPathException forTheRealProgram) {
            action = null;
        }
        return action == null ? Optional.empty() : Optional.of(new Shortcut(name, action));
    }

    private static @Nullable Action echo(String flag, List<String> words) {
        if (!flag.isEmpty()
                && (!flag.equals("-n") || (!words.isEmpty() && words.get(0).startsWith("-")))) {
            return null;
        }
        return invocation -> {
            invocation.out().write(Utf8.encode(String.join(" ", words) + (flag.isEmpty() ? "\n" : "")));
            return 0;
        };
    }

    private static @Nullable Action cat(List<Path> files) throws IOException {
        // Read now: `cat a >> a` must not feed on itself.
        var contents = new ArrayList<byte[]>();
        for (Path file : files) {
            if (!Files.isRegularFile(file) || Files.size(file) > 1 << 20) {
                return null;
            }
            contents.add(Files.readAllBytes(file));
        }
        return invocation -> {
            if (files.isEmpty()) {
                invocation.in().transferTo(invocation.out());
            }
            for (byte[] content : contents) {
                invocation.out().write(content);
            }
            return 0;
        };
    }

    private static @Nullable Action same(List<Path> files) throws IOException {
        return files.size() == 2
                        && Files.isRegularFile(files.get(0))
                        && Files.isRegularFile(files.get(1))
                        && Files.mismatch(files.get(0), files.get(1)) < 0
                ? invocation -> 0
                : null;
    }

    // mkdir and rm act at once. If they fail half way, the real program does the rest and prints the error.
    private static @Nullable Action mkdir(List<Path> folders) throws IOException {
        for (Path folder : folders) {
            if (!folder.equals(folder.normalize())) {
                return null;
            }
            Files.createDirectories(folder);
        }
        return folders.isEmpty() ? null : invocation -> 0;
    }

    private static @Nullable Action rm(List<Path> files) throws IOException {
        for (Path file : files) {
            if (Files.isDirectory(file)) {
                return null;
            }
            Files.deleteIfExists(file);
        }
        return invocation -> 0;
    }

    private static List<Path> paths(List<String> operands, Path directory) {
        var paths = new ArrayList<Path>(operands.size());
        for (String operand : operands) {
            if (operand.isEmpty() || operand.startsWith("-") || operand.endsWith("/")) {
                throw new InvalidPathException(operand, "not a plain path");
            }
            paths.add(directory.resolve(operand));
        }
        return paths;
    }
}
