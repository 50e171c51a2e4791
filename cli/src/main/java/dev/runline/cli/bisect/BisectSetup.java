package dev.runline.cli.bisect;

import dev.runline.cli.tree.NightlySettings;
import dev.runline.cli.tree.TestOptions;
import dev.runline.harness.triage.checkout.BuildRecipe;
import java.nio.file.Path;
import java.time.Duration;

/**
 * How commits are built and tested.
 *
 * @param repository the project's folder in a work tree, which is only read
 * @param folder where the bisection keeps its trees and its journal
 * @param operators the settings that go before each commit's own
 * @param repeats how often a test runs at each commit, so that a flaky one shows
 * @param benchBudget for the pairs at each commit
 */
public record BisectSetup(
        Path repository,
        Path folder,
        BuildRecipe recipe,
        NightlySettings operators,
        TestOptions tests,
        int repeats,
        Duration benchBudget) {
    public static final int USUAL_REPEATS = 3;
    public static final int USUAL_BENCH_SECONDS = 30;

    /** The folder of the tree in which one commit after another is built. */
    Path tested() {
        return folder.resolve("tested");
    }
}
