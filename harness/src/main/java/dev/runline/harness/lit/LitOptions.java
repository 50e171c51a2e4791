package dev.runline.harness.lit;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * lit's flags that its configurations can see.
 *
 * @param location the lit package, a folder above it or its launcher, if the user named one
 * @param privateScratch whether scratch files stay out of a test_exec_root, which other runs may be using
 */
public record LitOptions(
        Optional<Path> location,
        Map<String, String> params,
        String configPrefix,
        boolean debug,
        boolean privateScratch) {}
