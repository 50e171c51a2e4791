package dev.runline.harness.suite;

import java.nio.file.Path;

/**
 * A tree of tests.
 *
 * @param outputRoot where its scratch files and timings go
 */
public record Suite(String name, Path sourceRoot, Path outputRoot) {}
