package dev.runline.cli.nightly;

import dev.runline.cli.options.Variables;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.paired.BaselineTiming;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How tonight's programs are timed beside those of earlier nights. */
final class TimingOptions {
    private static final int USUAL_MB = 2048;

    @Option(
            names = "--timing-budget",
            paramLabel = "SECONDS",
            description = "The time for runs in turns with the kept builds (default: by the programs).")
    @Nullable
    Double budget;

    @Option(
            names = "--baseline-mb",
            paramLabel = "N",
            description = "The disk for the kept builds, in MB (default: 2048); 0 keeps none.")
    @Nullable
    Integer megabytes;

    void validate() {
        if ((budget != null && !(budget > 0)) || (megabytes != null && megabytes < 0)) {
            throw new BadInputException("--timing-budget must be more than 0, and --baseline-mb 0 or more");
        }
    }

    BaselineTiming.Settings settings(NightlySettings settings, Path out, String machine, Path tree) {
        return new BaselineTiming.Settings(
                out.resolve("baselines"),
                machine,
                tree,
                Optional.ofNullable(budget)
                        .map(seconds -> Variables.seconds("--timing-budget", seconds))
                        .or(() -> settings.first(table -> table.seconds("timing_budget"))),
                (long) settings.count(megabytes, "baseline_mb").orElse(USUAL_MB) << 20);
    }
}
