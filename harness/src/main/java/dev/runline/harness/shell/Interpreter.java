package dev.runline.harness.shell;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.shell.builtin.RefusedCommandException;
import dev.runline.harness.shell.syntax.Pipeline;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The built-in shell's lists: which pipelines run, and which status decides. */
final class Interpreter {
    private static final int REFUSED = 127;

    private final ShellRules rules;
    private final ScriptContext session;
    private final ShellState state;
    private final List<Failure> hidden = new ArrayList<>(0);

    Interpreter(ShellRules rules, ScriptContext session) {
        this.rules = rules;
        this.session = session;
        this.state = new ShellState(session.directory(), session.environment(), rules.dialect());
    }

    ShellState state() {
        return state;
    }

    Outcome run(List<Statement.Simple> statements) throws IOException {
        boolean lastDecides = rules.failing() == ShellRules.Failing.LAST_COMMAND;
        Outcome last = Outcome.SUCCESS;
        for (Statement.Simple statement : statements) {
            RunLine line = statement.line();
            session.transcript().line(line);
            for (Pipeline pipeline : statement.pipelines()) {
                if (pipeline.link() != Pipeline.Link.THEN) {
                    if ((last.status() == 0) != (pipeline.link() == Pipeline.Link.AND)) {
                        continue;
                    }
                } else if (last.status() != 0 && rules.failing() == ShellRules.Failing.ANY_COMMAND) {
                    break;
                } else if (last.status() != 0) {
                    hidden.add(last.failure().orElseThrow());
                }
                try {
                    last = decide(new PipelineRun(rules, session, state, line).run(pipeline), line);
                } catch (RefusedCommandException e) {
                    String message = String.valueOf(e.getMessage());
                    session.transcript().note("error: " + message.replace("\n", "\n# "));
                    return Outcome.failure(REFUSED, line.refusal(message));
                }
            }
            if (last.status() != 0 && !lastDecides) {
                break;
            }
        }
        return new Outcome(last.status(), last.failure(), lastDecides ? hidden : List.of());
    }

    /** The status is the last failing stage's, but the first is the cause: a check fails since its tool has crashed. */
    private Outcome decide(List<Stage> stages, RunLine line) {
        int status = stages.get(stages.size() - 1).exit().code();
        Stage cause = null;
        for (Stage stage : stages) {
            if (stage.exit().succeeded()) {
                continue;
            } else if (rules.pipefail()) {
                status = stage.exit().code();
            } else if (status == 0 && stage.exit().signal() != Exit.SIGPIPE) {
                hidden.add(stage.failure(line));
            }
            if (cause == null || cause.exit().signal() == Exit.SIGPIPE || stage.wasRefused()) {
                cause = stage;
            }
        }
        for (Stage stage :
                status == 0 && rules.failing() == ShellRules.Failing.ANY_LINE_OR_STDERR ? stages : List.<Stage>of()) {
            if (stage.err().written() > 0) {
                String reason = "'" + stage.words().get(0) + "' wrote to stderr, which Tcl takes for a failure";
                session.transcript().note("error: " + reason);
                return Outcome.failure(1, line.failure(Exit.of(1), reason));
            }
        }
        return status == 0
                ? Outcome.SUCCESS
                : Outcome.failure(status, requireNonNull(cause).failure(line));
    }
}
