package dev.runline.harness.shell.syntax;

import java.util.List;

/** Commands joined by {@code |}, with the operator that ties them to the pipeline before. */
public record Pipeline(Link link, List<SimpleCommand> commands) {
    public enum Link {
        /** The start of a line, or {@code ;}. */
        THEN,
        AND,
        OR
    }
}
