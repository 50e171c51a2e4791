package dev.runline.harness.shell.syntax;

import java.util.List;

/** What a command line turned out to be. */
public sealed interface ParsedLine {
    record Pipelines(List<Pipeline> pipelines) implements ParsedLine {}

    /** It ends in an operator, a backslash or an open quote, so bash would read on. */
    record Unfinished() implements ParsedLine {}

    /** Only bash can say what it means, if anything. */
    record ForBash(String reason) implements ParsedLine {}
}
