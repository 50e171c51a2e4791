package dev.runline.harness.suite.lit;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * lit's flags that its configurations can see.
 *
 * @param location the lit package, a folder above it or its launcher, if the user named one
 * @param features arguments of lit's {@code LitConfig} for what only lit's own runner does, such as {@code useValgrind}
 */
public record LitOptions(
        Optional<Path> location,
        Map<String, String> params,
        String configPrefix,
        boolean debug,
        Map<String, Object> features) {
    public static final LitOptions DEFAULT = new LitOptions(Optional.empty(), Map.of(), "lit", false);

    public LitOptions(Optional<Path> location, Map<String, String> params, String configPrefix, boolean debug) {
        this(location, params, configPrefix, debug, Map.of());
    }
}
