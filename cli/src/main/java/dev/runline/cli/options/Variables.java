package dev.runline.cli.options;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks the numbers that flags and environment variables give. */
public final class Variables {
    private Variables() {}

    static @Nullable Integer number(String name, RunlineInvocation invocation) {
        Optional<String> text = invocation.variable(name);
        try {
            return text.isPresent() ? Integer.valueOf(text.get().strip()) : null;
        } catch (NumberFormatException e) {
            throw new BadInputException(name + " must be a whole number, not '" + text.get() + "'", e);
        }
    }

    public static int positive(String flag, int value) {
        if (value < 1) {
            throw new BadInputException(flag + " must be 1 or more, not " + value);
        }
        return value;
    }

    /** Zero stands for no limit. */
    public static Duration seconds(String flag, double value) {
        if (!(value >= 0 && value < 1e9)) {
            throw new BadInputException(flag + " must be a number of seconds from 0 up, not " + value);
        }
        return Decimals.duration(value);
    }
}
