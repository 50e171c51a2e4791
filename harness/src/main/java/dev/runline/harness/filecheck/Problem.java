package dev.runline.harness.filecheck;

import org.jspecify.annotations.Nullable;

/** A fault in a pattern or a definition. One with no source has no place. */
record Problem(@Nullable SourceBuffer source, int position, String message) {}
