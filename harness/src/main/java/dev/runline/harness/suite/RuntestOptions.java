package dev.runline.harness.suite;

import java.util.List;
import java.util.Optional;

/**
 * What the command line says about DejaGNU's {@code runtest}.
 *
 * @param tool if present, every path is in a suite of this tool
 * @param flags for runtest, after those of RUNTESTFLAGS
 */
public record RuntestOptions(Optional<String> tool, List<String> flags) {
    public static final RuntestOptions DEFAULT = new RuntestOptions(Optional.empty(), List.of());
}
