package dev.runline.harness.shell.syntax;

/** The two readings of a command line. */
public enum Dialect {
    /** lit's own shell, in which {@code $}, {@code #}, parentheses and backquotes are plain text. */
    LIT,
    BASH
}
