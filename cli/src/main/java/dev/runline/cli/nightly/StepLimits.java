package dev.runline.cli.nightly;

import dev.runline.cli.options.Variables;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How long each step may take. */
final class StepLimits {
    private static final Duration NONE = Duration.ofDays(365);

    private final Map<String, Duration> given = new HashMap<>();

    /** Each option is {@code SECONDS} or {@code STEP=SECONDS}. */
    StepLimits(List<String> options) {
        for (String option : options) {
            int equals = option.indexOf('=');
            String step = option.substring(0, Math.max(0, equals));
            if (equals >= 0 && !NightlySettings.STEPS.contains(step)) {
                throw new BadInputException(
                        "--step-timeout: unknown step '" + step + "'" + Spelling.suggest(step, NightlySettings.STEPS));
            }
            try {
                given.put(step, Variables.seconds("--step-timeout", Double.parseDouble(option.substring(equals + 1))));
            } catch (NumberFormatException e) {
                throw new BadInputException("--step-timeout takes SECONDS or STEP=SECONDS, not '" + option + "'", e);
            }
        }
    }

    Duration of(String step, NightlySettings settings) {
        // A limit for every step is meant for the work, and must not cost the record of a step that ran into it.
        boolean isWork = NightlySettings.STEPS.indexOf(step) < NightlySettings.STEPS.indexOf("record");
        Duration limit = Optional.ofNullable(given.get(step))
                .or(() -> Optional.ofNullable(isWork ? given.get("") : null))
                .or(() -> settings.first(table -> table.table("timeouts").seconds(step)))
                .orElse(
                        switch (step) {
                            case "build", "check", "programs", "timing", "jmh" -> Duration.ofHours(6);
                            // Its budget ends it, and in good order.
                            case BisectStep.NAME, ReduceStep.NAME -> NONE;
                            case "checkout", "render" -> Duration.ofHours(1);
                            default -> Duration.ofMinutes(10);
                        });
        return limit.isZero() || limit.compareTo(NONE) > 0 ? NONE : limit;
    }
}
