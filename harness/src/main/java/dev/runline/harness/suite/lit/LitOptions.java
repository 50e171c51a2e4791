package dev.runline.harness.suite.lit;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * lit's flags that its configurations can see.
 *
 * @param location the lit package, a folder above it or its launcher, if the user named one
 */
public record LitOptions(Optional<Path> location, Map<String, String> params, String configPrefix, boolean debug) {
    public static final LitOptions DEFAULT = new LitOptions(Optional.empty(), Map.of(), "lit", false);
}
