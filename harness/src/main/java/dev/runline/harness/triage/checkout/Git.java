package dev.runline.harness.triage.checkout;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What git knows of a tree: nothing, if it is no repository or there is no git. */
public record Git(Path tree, Environment environment) {
    /** Ends the commit of a tree with uncommitted changes. */
    public static final String DIRTY = "-dirty";

    private static final Duration LIMIT = Duration.ofMinutes(5);
    private static final int MAX_COMMITS = 1000;

    /** Git asks nobody for a password, and is not led to another repository by a hook's variables. */
    public Git {
        environment = environment
                .with(Map.of("GIT_TERMINAL_PROMPT", "0", "GIT_OPTIONAL_LOCKS", "0"))
                .without("GIT_DIR")
                .without("GIT_WORK_TREE")
                .without("GIT_INDEX_FILE");
    }

    /** The command that makes this tree. */
    public List<String> cloning(String repository, Optional<String> branch) {
        var words = new ArrayList<>(List.of("git", "-c", "advice.detachedHead=false", "clone", "--recurse-submodules"));
        branch.ifPresent(name -> words.add("--branch=" + name));
        words.addAll(List.of("--", repository, tree.toString()));
        return words;
    }

    /** Empty if unknown. */
    public String commit() throws IOException {
        String head = ask("rev-parse", "--verify", "HEAD");
        return head.isEmpty()
                        || ask("status", "--porcelain", "--untracked-files=no").isEmpty()
                ? head
                : head + DIRTY;
    }

    /** The full hash of the commit that a branch, a tag or any other revision names. */
    public Optional<String> resolve(String revision) throws IOException {
        return Optional.of(ask("rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}"))
                .filter(hash -> hash.matches("\\p{XDigit}+"));
    }

    /** The root of the working tree that this folder is in. */
    public Optional<Path> top() throws IOException {
        return Optional.of(ask("rev-parse", "--show-toplevel"))
                .filter(top -> !top.isEmpty())
                .map(Path::of);
    }

    public String commitCount() throws IOException {
        return ask("rev-parse", "--is-shallow-repository").equals("false") ? ask("rev-list", "--count", "HEAD") : "";
    }

    /** Newest first. None if the tree does not have that commit. */
    public List<Commit> since(String commit) throws IOException {
        return between(commit, "HEAD");
    }

    /** Those that lead to {@code last}, a full hash, and not to {@code commit}. */
    public List<Commit> between(String commit, String last) throws IOException {
        String hash = commit.replace(DIRTY, "");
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
                        hash + ".." + last,
                        "--")
                .lines()
                .map(line -> line.split("\0", 3))
                .filter(fields -> fields.length == 3)
                .map(fields -> new Commit(fields[0], fields[1], fields[2]))
                .toList();
    }

    private String ask(String... arguments) throws IOException {
        Optional<Path> git = environment.which("git", tree);
        if (git.isEmpty()) {
            return "";
        }
        Query answer = Query.run(Command.of(git.get(), List.of(arguments), tree, environment), LIMIT);
        return answer.exit().succeeded() ? Utf8.printable(answer.output()).strip() : "";
    }
}
