package dev.runline.harness.shell.syntax;

import org.jspecify.annotations.Nullable;

/**
 * A word without its quotes.
 *
 * @param glob the word as a pattern, with a backslash before what stands for itself; null if it has no wildcard
 */
public record Word(String text, @Nullable String glob) {}
