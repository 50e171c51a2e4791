package dev.runline.harness.shell.syntax;

import dev.runline.harness.process.Channel;

/** A change to descriptor 0, 1 or 2. */
public sealed interface Redirect {

    record ToFile(int fd, Channel.Mode mode, Word file) implements Redirect {}

    record Duplicate(int fd, int from) implements Redirect {}
}
