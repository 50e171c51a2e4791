package dev.runline.harness.triage.checkout;

import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.portable.PortableProcess;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.files.LockFile;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A clone of the user's repository in which one revision after another is built. It stays for the next use. */
public final class RevisionTree implements Closeable {
    private static final String MARK = "made-by-runline.lock";

    /** What becomes of the files that an earlier build has left. */
    public enum Leftovers {
        /** They go. */
        NONE,
        /** They go unless they are of the same commit, since a build may not know all that it depends on. */
        OF_SAME_COMMIT,
        /** They stay, so that the build is incremental. */
        OF_ANY_COMMIT
    }

    private final Path project;
    private final Path repository;
    private final Path clone;
    private final Path root;
    private final Path log;
    private final Path stamp;
    private final Environment environment;
    private final Cancellation cancellation;
    private final LockFile lock;

    /** {@code project} is a folder of the user's tree, which is only read; {@code folder} is this one's alone. */
    public RevisionTree(Path project, Path folder, Environment environment, Cancellation cancellation)
            throws IOException {
        if (Files.exists(folder)
                && !Files.exists(folder.resolve(MARK))
                && !FileTrees.names(folder).isEmpty()) {
            throw BadInputException.in(
                    folder, "runline did not make this, and will not build in it; use another --build-dir");
        }
        this.project = project;
        this.repository = new Git(project, environment).top().orElse(project);
        this.lock = LockFile.take(folder.resolve(MARK), "another runline");
        // A suite without a name has that of its folder.
        this.clone = folder.toRealPath().resolve("tree").resolve(Objects.toString(repository.getFileName(), "root"));
        this.root = clone.resolve(repository.relativize(project));
        this.log = folder.resolve("build.log");
        this.stamp = folder.resolve("built");
        this.environment = new Git(root, environment).environment();
        this.cancellation = cancellation;
    }

    /** The project's folder in the clone. */
    public Path root() {
        return root;
    }

    /** The file in the revision that is checked out, if it has that file of the user's tree; or else the file itself. */
    public Path counterpart(Path file) throws IOException {
        Path real = Files.exists(file) ? file.toRealPath() : file;
        Path moved = clone.resolve(repository.relativize(real));
        return real.startsWith(repository) && Files.exists(moved) ? moved : file;
    }

    /** Of the last {@link #build}. */
    public Path log() {
        return log;
    }

    /**
     * Checks the commit out and builds it. What the options leave open comes from the {@code [nightly]} table of that
     * commit, or else of the user's tree. A build that fails on leftovers is tried again without them.
     *
     * @return the folders of the built tools; empty if the commit does not build
     */
    public Optional<List<Path>> build(String commit, BuildRecipe options, Leftovers leftovers) throws IOException {
        Files.deleteIfExists(log);
        boolean used = Files.isDirectory(clone.resolve(".git")) && checkOut(commit);
        if (!used) {
            FileTrees.delete(clone);
            Files.createDirectories(clone);
            if (!git("clone", "--shared", "--no-checkout", "--", repository.toString(), ".") || !checkOut(commit)) {
                throw BadInputException.in(log, "git could not check out " + commit + ": " + whyNotBuilt());
            }
        }
        BuildRecipe recipe = options.backedBy(Stream.of(root, project)
                .flatMap(tree -> SettingsFile.in(tree).stream())
                .map(top -> top.table("nightly"))
                .toList());
        String settings = List.of(recipe.command().orElse(""), recipe.release(), recipe.flags(), variables()) + "\n";
        String earlier = Files.exists(stamp) ? TextFile.read(stamp) : "";
        boolean incremental = used
                && leftovers != Leftovers.NONE
                && (leftovers == Leftovers.OF_ANY_COMMIT
                        ? earlier.startsWith(settings)
                        : earlier.equals(settings + commit));
        // The stamp names a commit only while all that was built is of that commit.
        Files.write(stamp, Utf8.encode(earlier.equals(settings + commit) ? earlier : incremental ? settings : ""));
        boolean built = incremental && make(recipe);
        if (!built && clean()) {
            Files.write(stamp, Utf8.encode(settings + commit));
            built = make(recipe);
        }
        return built ? Optional.of(recipe.path().stream().map(root::resolve).toList()) : Optional.empty();
    }

    /** Any of them may choose the compiler or its flags, apart from those that a shell keeps for itself. */
    private String variables() {
        var all = new TreeMap<>(environment.variables());
        all.keySet().removeAll(Set.of("_", "OLDPWD", "PWD", "SHLVL"));
        return Json.digest(all);
    }

    /** The line of the last build's log that most likely says why it failed. */
    public String whyNotBuilt() throws IOException {
        String printed = Utf8.printable(Utf8.decode(Files.readAllBytes(log)));
        return Exit.whyAtEnd(printed.substring(printed.lastIndexOf("\n$ ") + 1));
    }

    private boolean checkOut(String commit) throws IOException {
        // The clone of a shallow repository shares no objects with it.
        return (new Git(clone, environment).has(commit)
                        || git("fetch", "--update-shallow", repository.toString(), commit))
                && git("checkout", "--quiet", "--force", "--detach", commit)
                && (!Files.exists(clone.resolve(".gitmodules")) || updateSubmodules());
    }

    /** From the user's own copies, which need no network; or failing that, from where the user's clone would get them. */
    private boolean updateSubmodules() throws IOException {
        boolean ready = git(
                        "config",
                        "remote.origin.url",
                        new Git(repository, environment).origin().orElse(repository.toString()))
                && git("submodule", "sync", "--recursive");
        for (var submodule : new Git(clone, environment).submodules().entrySet()) {
            Path copy = repository.resolve(submodule.getValue());
            if (Files.exists(copy.resolve(".git"))) {
                ready &= git("config", "submodule." + submodule.getKey() + ".url", copy.toString());
            }
        }
        String[] update = {"-c", Git.LOCAL_SUBMODULES, "submodule", "update", "--init", "--recursive", "--force"};
        return (ready && git(update)) || (git("submodule", "sync", "--recursive") && git(update));
    }

    private boolean clean() throws IOException {
        return git("reset", "--quiet", "--hard")
                && git("clean", "-qffdx")
                && (!Files.exists(clone.resolve(".gitmodules"))
                        || git("submodule", "foreach", "--recursive", "git clean -qffdx"));
    }

    private boolean make(BuildRecipe recipe) throws IOException {
        return recipe.command().isEmpty()
                || run(
                        BuildRecipe.shell(recipe.command().get()),
                        Files.createDirectories(root),
                        environment.with(recipe.variables()));
    }

    private boolean git(String... arguments) throws IOException {
        return run(Stream.concat(Stream.of("git"), Stream.of(arguments)).toList(), clone, environment);
    }

    private boolean run(List<String> words, Path folder, Environment variables) throws IOException {
        Files.write(
                log,
                Utf8.encode("$ " + ShellQuoting.join(words) + "\n"),
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
        PortableProcess process = PortableProcess.inSession(words, 0, folder, variables, log);
        CompletableFuture<Integer> status = process.status().copy();
        Closeable watch = cancellation.onCancel(() -> status.complete(-1));
        try (watch) {
            if (Sandbox.await(status) == -1) {
                process.endSession();
                throw new InterruptedIOException("interrupted");
            }
        }
        return status.join() == 0;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
