package dev.runline.cli.bench;

import dev.runline.cli.programs.FlagsValue;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.checkout.BuildRecipe;
import dev.runline.harness.triage.checkout.RevisionTree;
import dev.runline.reports.runs.NightlyStep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a side that is a git revision is built, and where. */
public final class RevisionOptions {
    private static final int LOG_LINES = 20;

    @Option(
            names = "--build",
            paramLabel = "COMMAND",
            description = "Builds a revision (default: 'build' in the [nightly] table).")
    @Nullable
    String build;

    @Option(
            names = "--build-path",
            paramLabel = "DIR",
            description = "A revision's built tools, from its root (default: 'path' in the [nightly] table).")
    public List<String> path = new ArrayList<>();

    @Option(
            names = "--build-flags",
            paramLabel = "FLAGS",
            parameterConsumer = FlagsValue.class,
            description = "Given to the build as $RUNLINE_BUILD_FLAGS.")
    String flags = "";

    @Option(names = "--release", description = "Build with release_build, and with $RUNLINE_BUILD_TYPE as Release.")
    boolean release;

    @Option(
            names = "--build-dir",
            paramLabel = "DIR",
            description = "Where revisions are built (default: runline's cache).")
    @Nullable
    Path folder;

    /** {@code side} tells the two trees apart. */
    RevisionTree tree(Contender.OfRevision revision, String side, RunlineInvocation invocation) throws IOException {
        Path parent = folder(revision.repository(), invocation);
        return new RevisionTree(
                revision.repository(),
                parent.resolve("runline-bench-" + side),
                invocation.environment(),
                invocation.cancellation());
    }

    /** Where the trees of that repository's revisions go. */
    public Path folder(Path repository, RunlineInvocation invocation) throws IOException {
        return folder != null
                ? invocation.resolve(folder)
                : Cache.root().resolve("revisions").resolve(Json.digest(repository.toString()));
    }

    public BuildRecipe recipe(int jobs) {
        return new BuildRecipe(Optional.ofNullable(build), path, release, flags, jobs);
    }

    /** Returns the folders of the built tools. */
    List<Path> build(Contender.OfRevision revision, RevisionTree tree, int jobs) throws IOException {
        Optional<List<Path>> tools = tree.build(revision.commit(), recipe(jobs), RevisionTree.Leftovers.OF_SAME_COMMIT);
        if (tools.isEmpty()) {
            var step = new NightlyStep(
                    "build", NightlyStep.Status.FAILED, Duration.ZERO, Utf8.decode(Files.readAllBytes(tree.log())));
            throw BadInputException.in(
                    tree.log(), revision.describe() + " does not build:\n" + step.lastLines(LOG_LINES));
        }
        for (Path built : tools.get()) {
            if (!Files.isDirectory(built)) {
                throw BadInputException.in(
                        built, "the build of " + revision.describe() + " did not make this folder of tools");
            }
        }
        return tools.get();
    }
}
