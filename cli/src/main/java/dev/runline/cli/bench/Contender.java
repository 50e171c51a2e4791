package dev.runline.cli.bench;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.checkout.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/** What one side of {@code bench} is. */
sealed interface Contender {
    /** For the report. */
    String name();

    record OfMethod(String name) implements Contender {}

    record OfFolder(String name, Path folder) implements Contender {}

    /** {@code repository} is the project's folder in the user's tree. */
    record OfRevision(String name, Path repository, String commit) implements Contender {}

    /** A word is a method if the programs have one of that name, or else a folder, or else a revision. */
    static Contender of(String word, Set<String> methods, RunlineInvocation invocation) throws IOException {
        Path folder = invocation.resolve(Path.of(word));
        if (methods.contains(word)) {
            return new OfMethod(word);
        }
        var git = new Git(invocation.directory(), invocation.environment());
        Optional<String> commit = git.resolve(word);
        if (!word.isEmpty() && Files.isDirectory(folder)) {
            if (commit.isPresent()) {
                throw new BadInputException(
                        "'" + word + "' is both a folder and a git revision; write ./" + word + " or " + word + "^0");
            }
            return new OfFolder(word, requireTools(word, folder));
        }
        Optional<Path> top = git.project();
        if (commit.isEmpty() || top.isEmpty()) {
            throw new BadInputException(
                    "'" + word + "' is no method, folder of tools or git revision" + Spelling.suggest(word, methods));
        }
        return new OfRevision(word, top.get(), commit.get());
    }

    /** Without any, the search would go on to the system's tools, and both sides would be the same. */
    private static Path requireTools(String word, Path folder) throws IOException {
        if (FileTrees.names(folder).stream()
                .map(folder::resolve)
                .noneMatch(file -> Files.isRegularFile(file) && Files.isExecutable(file))) {
            throw new BadInputException("the folder " + word + " has no executable"
                    + (Files.isDirectory(folder.resolve("bin")) ? "; did you mean " + Path.of(word, "bin") + "?" : ""));
        }
        return folder;
    }

    default String describe() {
        return this instanceof OfRevision revision
                ? "the revision " + name() + " (" + Commit.abbreviate(revision.commit()) + ")"
                : (this instanceof OfMethod ? "the method " : "the tools in ") + name();
    }
}
