package dev.runline.harness.shell;

import dev.runline.harness.builtin.UsageException;
import dev.runline.harness.process.Exit;
import dev.runline.harness.syntax.ParsedLine;
import dev.runline.harness.syntax.Pipeline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The built-in shell's lists: which pipelines run, and which status decides. */
final class Interpreter {
    private static final int REFUSED = 127;

    private final ShellRules rules;
    private final Session session;
    private final ShellState state;
    private final List<String> hidden = new ArrayList<>(0);
    private String problem = "";

    Interpreter(ShellRules rules, Session session) {
        this.rules = rules;
        this.session = session;
        this.state = new ShellState(session.directory(), session.environment());
    }

    Outcome run(List<Shell.Statement> statements) throws IOException {
        int status = 0;
        String lastFailure = "";
        for (Shell.Statement statement : statements) {
            RunLine line = statement.line();
            session.transcript().line(line);
            for (Pipeline pipeline : ((ParsedLine.Pipelines) statement.parsed()).pipelines()) {
                if (pipeline.link() == Pipeline.Link.THEN && status != 0) {
                    if (rules.failing() == ShellRules.Failing.ANY_COMMAND) {
                        break;
                    }
                    hidden.add(lastFailure);
                }
                if (pipeline.link() != Pipeline.Link.THEN && (status == 0) != (pipeline.link() == Pipeline.Link.AND)) {
                    continue;
                }
                try {
                    List<Stage> stages = new PipelineRun(rules, session, state, line).run(pipeline);
                    Stage deciding = decide(stages, line);
                    status = deciding.exit().code();
                    lastFailure = status == 0 ? "" : describe(deciding, line);
                } catch (UsageException e) {
                    String message = String.valueOf(e.getMessage());
                    session.transcript().note("error: " + message.replace("\n", "\n# "));
                    return new Outcome(REFUSED, headline(line, message), List.of());
                }
            }
            if (status != 0 && rules.failing() != ShellRules.Failing.LAST_COMMAND) {
                break;
            }
        }
        return new Outcome(status, problem, rules.failing() == ShellRules.Failing.LAST_COMMAND ? hidden : List.of());
    }

    private Stage decide(List<Stage> stages, RunLine line) {
        Stage last = stages.get(stages.size() - 1);
        Stage deciding = last;
        for (Stage stage : stages) {
            if (!stage.problem().isEmpty()) {
                problem = headline(line, stage.problem());
            }
            if (stage.exit().succeeded()) {
                continue;
            }
            if (rules.pipefail()) {
                deciding = stage;
            } else if (last.exit().succeeded() && stage.exit().signal() != Exit.SIGPIPE) {
                hidden.add(describe(stage, line));
            }
        }
        return deciding;
    }

    private static String headline(RunLine line, String message) {
        return line.number() + ": " + message.lines().findFirst().orElse("");
    }

    private static String describe(Stage stage, RunLine line) {
        return line.number() + ": '" + stage.words().get(0) + "' "
                + stage.exit().describe();
    }
}
