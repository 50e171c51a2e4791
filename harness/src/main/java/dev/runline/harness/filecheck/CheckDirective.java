package dev.runline.harness.filecheck;

/**
 * A directive as it stands in a check file.
 *
 * @param count the n of -COUNT-n, or else 1
 * @param line counted from 1
 * @param start the offset of the prefix
 * @param bodyStart the offset after the colon, or that of the fault in a bad directive
 * @param end the offset of the end of the line
 */
public record CheckDirective(
        String prefix, DirectiveKind kind, int count, boolean literal, int line, int start, int bodyStart, int end) {}
