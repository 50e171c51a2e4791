package dev.runline.harness.shell.syntax;

import java.util.List;

/**
 * One whole command of a bash script: a line, or the lines of a loop, a here-document or another construct. Positions
 * count from the start of the script.
 *
 * @param end after the newline that ends it
 * @param programs the command words, as written, also those after {@code not} and {@code env}
 */
public record BashCommand(int start, int end, List<Mark> marks, List<String> programs) {
    public record Mark(int at, Kind kind) {}

    public enum Kind {
        /** The end of an {@code a && b} or a {@code ! a}, whose failure {@code bash -e} lets pass. */
        UNCHECKED_LIST,
        /** An {@code &&} in such a list. bash turns -e off for all that runs in the command before it. */
        AND,
        /** Just inside the opening of a command or process substitution. */
        SUBSTITUTION_START,
        /** Just inside its closing. Its failure counts if -e is on there. */
        SUBSTITUTION_END,
        /** The same, but a crash counts even in a condition, where -e is off. */
        CRASH_CHECKED_END,
        /** The same, but any failure counts even there. */
        CHECKED_END,
        /** The start of the {@code ! b} in a guarded {@code [ a ] && ! b}. */
        GUARDED_START,
        GUARDED_END,
        /** The {@code &} that puts a list in the background. */
        JOB,
        /** The start of a simple command that reads a pipe, other than in a background job. */
        PIPE_READER,
        INPUT_SUBSTITUTION,
        OUTPUT_SUBSTITUTION,
        /** {@code coproc}, {@code exec} or a job of several commands: something that is meant to outlast the command. */
        LASTING,
        COMMENT,
        /** The script ends inside a quote or a construct, or after an operator. */
        UNFINISHED,
        /** The script ends inside a here-document, which bash only warns of. */
        OPEN_DOCUMENT
    }

    /** The command that starts at that position of the script. */
    public static BashCommand at(String script, int start) {
        return new BashScanner(script, start).command();
    }

    public boolean has(Kind kind) {
        for (Mark mark : marks) {
            if (mark.kind() == kind) {
                return true;
            }
        }
        return false;
    }
}
