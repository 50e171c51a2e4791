package dev.runline.cli.bisect;

import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.triage.checkout.RevisionTree;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A bisection's tree, from which the good commit's tools are one incremental build away. */
public record GoodTree(BisectSetup setup, String commit) implements Closeable {
    /** Returns the tree's root, or nothing if the commit does not build in that time. */
    public Optional<Path> build(Duration limit, RunlineInvocation invocation) throws IOException {
        var stop = new Cancellation();
        CompletableFuture.delayedExecutor(limit.toMillis(), TimeUnit.MILLISECONDS)
                .execute(stop::cancel);
        Closeable watch = invocation.cancellation().onCancel(stop::cancel);
        try (watch;
                var tree = new RevisionTree(setup.repository(), setup.tested(), invocation.environment(), stop)) {
            return tree.build(commit, setup.recipe(), RevisionTree.Leftovers.OF_ANY_COMMIT)
                    .map(tools -> tree.root());
        } catch (InterruptedIOException late) {
            return Optional.empty();
        }
    }

    /** Deletes the bisection's folder: its clones borrow the checkout's objects, and the next night has other ends. */
    @Override
    public void close() throws IOException {
        FileTrees.delete(setup.folder());
    }
}
