package dev.runline.harness.shell;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.AccessLog;
import dev.runline.harness.shell.builtin.RefusedCommandException;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.shell.syntax.Word;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Turns words into arguments: wildcards, and lit's {@code %{readfile:PATH}}. */
final class Expansion {
    private static final String READ_FILE = "%{readfile:";

    private final Dialect dialect;
    private final Path directory;
    private final AccessLog log;

    Expansion(Dialect dialect, Path directory, AccessLog log) {
        this.log = log;
        this.dialect = dialect;
        this.directory = directory;
    }

    List<String> expand(List<Word> words) throws RefusedCommandException {
        var arguments = new ArrayList<String>(words.size());
        for (Word word : words) {
            List<String> matches = word.glob() == null ? List.of() : Glob.expand(word.glob(), directory, log);
            if (matches.isEmpty()) {
                arguments.add(dialect == Dialect.LIT ? readFiles(word.text()) : word.text());
            }
            for (String match : matches) {
                arguments.add(dialect == Dialect.LIT && !match.startsWith("/") ? directory + "/" + match : match);
            }
        }
        return arguments;
    }

    private String readFiles(String word) throws RefusedCommandException {
        int start = word.indexOf(READ_FILE);
        int end = start < 0 ? -1 : word.indexOf('}', start);
        if (end < 0) {
            return word;
        }
        String name = word.substring(start + READ_FILE.length(), end);
        log.note(Access.Kind.READ, directory, name);
        try {
            return word.substring(0, start)
                    + Utf8.decode(Files.readAllBytes(directory.resolve(name)))
                    + readFiles(word.substring(end + 1));
        } catch (FileSystemException e) {
            throw new RefusedCommandException("File specified in readfile substitution does not exist: " + name);
        } catch (IOException | InvalidPathException e) {
            throw new RefusedCommandException("Cannot read " + name + ": " + e.getMessage());
        }
    }
}
