package dev.runline.cli.nightly;

import dev.runline.harness.process.Environment;
import dev.runline.harness.text.Utf8;
import dev.runline.reports.runs.Commit;
import dev.runline.reports.runs.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** What git knows of a tree: nothing, if it is no repository or there is no git. */
record Git(Path tree, Path scratch) {
    private static final Duration LIMIT = Duration.ofMinutes(5);
    private static final int MAX_COMMITS = 1000;

    /** Git asks nobody for a password, and is not led to another repository by a hook's variables. */
    static Environment environment() {
        return StepRunner.environment()
                .with(Map.of("GIT_TERMINAL_PROMPT", "0", "GIT_OPTIONAL_LOCKS", "0"))
                .without("GIT_DIR")
                .without("GIT_WORK_TREE")
                .without("GIT_INDEX_FILE");
    }

    static List<String> cloning(String repository, Optional<String> branch, Path into) {
        var words = new ArrayList<>(List.of("git", "-c", "advice.detachedHead=false", "clone", "--recurse-submodules"));
        branch.ifPresent(name -> words.add("--branch=" + name));
        words.addAll(List.of("--", repository, into.toString()));
        return words;
    }

    /** Empty if unknown. */
    String commit() throws IOException {
        String head = ask("rev-parse", "--verify", "HEAD");
        return head.isEmpty()
                        || ask("status", "--porcelain", "--untracked-files=no").isEmpty()
                ? head
                : head + Run.DIRTY;
    }

    String commitCount() throws IOException {
        return ask("rev-parse", "--is-shallow-repository").equals("false") ? ask("rev-list", "--count", "HEAD") : "";
    }

    /** Newest first. None if the tree does not have that commit. */
    List<Commit> since(String commit) throws IOException {
        String hash = commit.replace(Run.DIRTY, "");
        // An imported run's commit may be any text, and must not become an option.
        if (!hash.matches("\\p{XDigit}{7,64}")) {
            return List.of();
        }
        return ask(
                        "log",
                        "--no-show-signature",
                        "--encoding=UTF-8",
                        "--max-count=" + MAX_COMMITS,
                        "--format=%H%x00%an%x00%s",
                        hash + "..HEAD",
                        "--")
                .lines()
                .map(line -> line.split("\0", 3))
                .filter(fields -> fields.length == 3)
                .map(fields -> new Commit(fields[0], fields[1], fields[2]))
                .toList();
    }

    private String ask(String... arguments) throws IOException {
        Path answer = Files.createTempFile(scratch, "git", ".txt");
        try {
            Subprocess git = Subprocess.start(
                    Stream.concat(Stream.of("git"), Stream.of(arguments)).toList(),
                    0,
                    tree,
                    environment(),
                    answer,
                    Path.of("/dev/null"));
            OptionalInt exit = git.await(LIMIT);
            if (exit.isEmpty()) {
                git.end();
            }
            return exit.orElse(1) == 0
                    ? Utf8.printable(Utf8.decode(Files.readAllBytes(answer))).strip()
                    : "";
        } finally {
            Files.delete(answer);
        }
    }
}
