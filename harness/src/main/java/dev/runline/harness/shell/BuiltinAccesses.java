package dev.runline.harness.shell;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.AccessLog;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Logs the files that a command may use when it runs in the runner. Such a command gets its files only from its words,
 * so each word is taken for a path; one that is none merely names a file that is not there.
 */
record BuiltinAccesses(AccessLog log, Path directory) {
    void note(Prefixes command) throws IOException {
        List<String> words = command.arguments();
        switch (command.name()) {
            case ":", "true", "false", "echo", "count", "export", "popd", "ulimit", "umask" -> {}
            case "test", "[", "printf", "pwd" -> {
                // These have no shortcut, and run in bash.
            }
            case "cd", "pushd" -> noteFolders(words);
            case "cat", "cmp", "grep", "fpcmp", "prcontext" -> noteEach(Access.Kind.READ, words);
            case "diff" -> noteTrees(Access.Kind.READ, words);
            case "rm" -> noteTrees(Access.Kind.REMOVE, words);
            case "mkdir" -> noteEach(Access.Kind.CREATE, words);
            case "split-file" -> {
                noteWithOptions(words);
                // What is in its folder already may be in the way.
                noteTrees(Access.Kind.READ, words);
            }
            case "FileCheck" -> {
                noteWithOptions(words);
                String more = command.environment().get("FILECHECK_OPTS").orElse("");
                if (more.chars().anyMatch(c -> "\"'\\".indexOf(c) >= 0)) {
                    log.outside("FILECHECK_OPTS has quotes, and may name a file");
                }
                noteWithOptions(more.isEmpty() ? List.of() : List.of(more.split("\\s+", -1)));
            }
            default -> log.outside("it is not known which files the built-in " + command.name() + " uses");
        }
    }

    private void noteEach(Access.Kind kind, List<String> words) {
        words.forEach(word -> log.note(kind, directory, word));
    }

    /** bash takes ".." to undo a link, and the kernel does not. */
    private void noteFolders(List<String> words) {
        for (String word : words) {
            log.note(Access.Kind.LOOK, directory, word);
            resolve(word).ifPresent(folder -> log.note(Access.Kind.LOOK, folder.normalize()));
        }
    }

    private void noteWithOptions(List<String> words) {
        noteEach(Access.Kind.READ, words);
        for (String word : words) {
            if (word.startsWith("@")) {
                log.outside("a built-in command reads its arguments from " + word);
            } else if (word.startsWith("-") && word.contains("=")) {
                log.note(Access.Kind.READ, directory, word.substring(word.indexOf('=') + 1));
            }
        }
    }

    private void noteTrees(Access.Kind kind, List<String> words) throws IOException {
        noteEach(kind, words);
        for (String word : words) {
            Optional<Path> path = resolve(word);
            if (path.isPresent()) {
                noteBelow(kind, path.get(), new HashSet<>());
            }
        }
    }

    private void noteBelow(Access.Kind kind, Path folder, Set<Path> seen) throws IOException {
        boolean enters = kind == Access.Kind.READ || !Files.isSymbolicLink(folder);
        if (enters && Files.isDirectory(folder) && seen.add(folder.toRealPath())) {
            log.note(Access.Kind.LIST, folder);
            for (File entry : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
                log.note(kind, folder, entry.getName());
                noteBelow(kind, entry.toPath(), seen);
            }
        }
    }

    private Optional<Path> resolve(String word) {
        try {
            return Optional.of(word).filter(name -> !name.isEmpty()).map(directory::resolve);
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }
}
