package dev.runline.harness.filecheck;

/** What a directive asks for. */
public enum DirectiveKind {
    PLAIN,
    NEXT,
    SAME,
    EMPTY,
    NOT,
    DAG,
    LABEL,
    COMMENT,
    /** Never written: stands after the last directive, so that -NOT and -DAG there have something to precede. */
    END_OF_INPUT,
    /** An underscore where the hyphen belongs. */
    MISSPELLED,
    /** -NOT joined to another suffix. */
    BAD_NOT,
    BAD_COUNT
}
