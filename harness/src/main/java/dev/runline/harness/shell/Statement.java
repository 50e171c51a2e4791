package dev.runline.harness.shell;

import dev.runline.harness.shell.syntax.BashCommand;
import dev.runline.harness.shell.syntax.Pipeline;
import java.util.List;

/** One RUN line, or several that the shell reads as one command: {@link #line} then has the first's number. */
sealed interface Statement {
    RunLine line();

    /** As bash reads the line's text. */
    BashCommand outline();

    /** Says in the transcript why a script needs bash. */
    static void noteNeedOfBash(List<Statement> statements, Transcript transcript) {
        for (Statement statement : statements) {
            if (statement instanceof ForBash first) {
                transcript.note("uses bash, because of " + first.reason() + " at line "
                        + first.line().number());
                return;
            }
        }
    }

    /** One that the built-in shell can run. */
    record Simple(RunLine line, List<Pipeline> pipelines) implements Statement {
        @Override
        public BashCommand outline() {
            return BashCommand.at(line.text() + "\n", 0);
        }
    }

    /** {@code reason} says why the built-in shell cannot run it. */
    record ForBash(RunLine line, BashCommand outline, String reason) implements Statement {}
}
