package dev.runline.harness.program.model;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How much work a program is given. */
public enum Size {
    SMALL,
    NORMAL,
    LARGE;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** What tells sources and build files of the size, such as {@code SMALL_PROBLEM_SIZE}. */
    public Optional<String> macro() {
        return this == NORMAL ? Optional.empty() : Optional.of(name() + "_PROBLEM_SIZE");
    }

    public List<String> flags() {
        return macro().map(macro -> List.of("-D" + macro)).orElse(List.of());
    }
}
