package dev.runline.harness.triage.checkout;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What git knows of a tree: nothing, if it is no repository. Any other error of git's is a {@link BadInputException}. */
public record Git(Path tree, Environment environment) {
    /** Ends the commit of a tree with uncommitted changes. */
    public static final String DIRTY = "-dirty";

    /** Git refuses submodules on this machine unless told. A repository whose build is run is trusted with more than that. */
    static final String LOCAL_SUBMODULES = "protocol.file.allow=always";

    private static final String COMMIT_FORMAT = "--format=%H%x00%an%x00%s";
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
        if (repository.startsWith("file://") || repository.startsWith("/") || !repository.contains(":")) {
            words.addAll(1, List.of("-c", LOCAL_SUBMODULES));
        }
        branch.ifPresent(name -> words.add("--branch=" + name));
        words.addAll(List.of("--", repository, tree.toString()));
        return words;
    }

    /** The command that moves a clone to another commit. */
    public List<String> checkingOut(String revision) {
        return List.of("/bin/sh", "-ec", """
            commit=$(git rev-parse --verify --quiet --end-of-options "$1^{commit}") ||
                commit=$(git rev-parse --verify --end-of-options "origin/$1^{commit}")
            git checkout --quiet --detach "$commit"
            git -c "$2" submodule update --init --recursive
            """, "checkout", revision, LOCAL_SUBMODULES);
    }

    /** Empty if there is none. */
    public String commit() throws IOException {
        String head = resolve("HEAD").orElse("");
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

    /** An imported run's commit may be any text, which must not be taken for a branch. */
    public boolean has(String hash) throws IOException {
        return hash.matches("\\p{XDigit}{7,64}") && resolve(hash).isPresent();
    }

    /** The root of the working tree that this folder is in. */
    public Optional<Path> top() throws IOException {
        return Optional.of(ask("rev-parse", "--show-toplevel"))
                .filter(top -> !top.isEmpty())
                .map(Path::of);
    }

    /** The nearest folder of the working tree, from this one up, whose settings have a {@code [nightly]} table; or else its top. */
    public Optional<Path> project() throws IOException {
        Optional<Path> top = top();
        Path start = tree.toRealPath();
        return top.map(root -> Stream.iterate(
                        start, folder -> folder != null && folder.startsWith(root), Path::getParent)
                .filter(folder -> SettingsFile.in(folder)
                        .filter(settings -> settings.has("nightly"))
                        .isPresent())
                .findFirst()
                .orElse(root));
    }

    /** The files below this folder that had another name at {@code first}, by their paths from here at {@code last}. */
    public Set<String> renamed(String first, String last) throws IOException {
        return Pattern.compile("\0")
                .splitAsStream(ask(
                        "diff",
                        "--relative",
                        "--find-renames",
                        "-l0",
                        "--diff-filter=R",
                        "--name-only",
                        "-z",
                        first,
                        last,
                        "--"))
                .collect(Collectors.toSet());
    }

    public Optional<String> origin() throws IOException {
        return Optional.of(ask("config", "--get", "remote.origin.url")).filter(address -> !address.isEmpty());
    }

    /** Their paths by name. */
    Map<String, String> submodules() throws IOException {
        var paths = new LinkedHashMap<String, String>();
        Pattern.compile("submodule\\.(.*)\\.path (.*)")
                .matcher(ask("config", "--file", ".gitmodules", "--get-regexp", "^submodule\\..*\\.path$"))
                .results()
                .forEach(entry -> paths.put(entry.group(1), entry.group(2)));
        return paths;
    }

    public boolean isShallow() throws IOException {
        return ask("rev-parse", "--is-shallow-repository").equals("true");
    }

    /** Empty if it cannot be known. */
    public String commitCount() throws IOException {
        return isShallow() || resolve("HEAD").isEmpty() ? "" : ask("rev-list", "--count", "HEAD");
    }

    /** Newest first, those that lead to {@code last} and not to {@code commit}. None if the tree does not have that commit. */
    public List<Commit> between(String commit, String last) throws IOException {
        String hash = commit.replace(DIRTY, "");
        return has(hash) ? log(List.of("--max-count=" + MAX_COMMITS, hash + ".." + last)) : List.of();
    }

    /** Newest first, those of HEAD that were committed after that time. */
    public List<Commit> after(Instant time) throws IOException {
        return log(List.of("--max-count=" + MAX_COMMITS, "--since=" + time.truncatedTo(ChronoUnit.SECONDS), "HEAD"));
    }

    /** By hash; no more than a page would list. */
    public Map<String, Commit> describe(List<String> hashes) throws IOException {
        var commits = new HashMap<String, Commit>();
        if (!hashes.isEmpty()) {
            log(Stream.concat(Stream.of("--no-walk"), hashes.stream().distinct().limit(MAX_COMMITS))
                            .toList())
                    .forEach(commit -> commits.put(commit.id(), commit));
        }
        return commits;
    }

    /** The parents of each commit that leads to {@code last} and not to {@code first}. Parents come before their children. */
    public Map<String, List<String>> parents(String first, String last) throws IOException {
        var parents = new LinkedHashMap<String, List<String>>();
        ask("rev-list", "--parents", "--topo-order", "--reverse", first + ".." + last, "--")
                .lines()
                .map(line -> List.of(line.split(" ")))
                .forEach(line -> parents.put(line.get(0), line.subList(1, line.size())));
        return parents;
    }

    /** The newest commits that lead to both. */
    public List<String> mergeBases(String one, String other) throws IOException {
        return ask("merge-base", "--all", one, other).lines().toList();
    }

    private List<Commit> log(List<String> selection) throws IOException {
        return ask(Stream.of(
                                List.of("log", "--no-show-signature", "--encoding=UTF-8", COMMIT_FORMAT),
                                selection,
                                List.of("--"))
                        .flatMap(List::stream)
                        .toArray(String[]::new))
                .lines()
                .map(line -> line.split("\0", 3))
                .filter(fields -> fields.length == 3)
                .map(fields -> new Commit(fields[0], fields[1], fields[2]))
                .toList();
    }

    /** Git's status 1 without a word means "none". */
    private String ask(String... arguments) throws IOException {
        Optional<Path> git = environment.which("git", tree);
        if (git.isEmpty() && Files.exists(tree.resolve(".git"))) {
            throw BadInputException.in(tree, "git is not on PATH");
        } else if (git.isEmpty()) {
            return "";
        }
        Query answer =
                Query.run(Command.of(git.get(), List.of(arguments), tree, environment.with("LC_ALL", "C")), LIMIT);
        String errors = Utf8.printable(answer.errors()).strip();
        if (answer.exit().succeeded()) {
            return Utf8.printable(answer.output()).strip();
        } else if ((answer.exit().code() == 1 && errors.isEmpty()) || errors.contains("not a git repository (or any")) {
            return "";
        }
        throw new BadInputException(
                "git " + arguments[0] + " " + answer.exit().describe() + ": " + errors.replaceAll("\\s+", " "));
    }
}
