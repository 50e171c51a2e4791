package dev.runline.harness.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A script with syntax beyond the built-in shell, which stops at the first line that fails. */
final class BashScript {
    /** Each statement writes its index to this descriptor as it starts, and the script's end one more. */
    private static final String PROGRESS = "builtin echo %d >&201\n";

    private static final String STOP_IF_FAILED =
            "runline_status=$?; [[ $runline_status = 0 ]] || exit $runline_status\n";

    private final ShellRules rules;
    private final ScriptContext session;
    private final List<Statement> statements = new ArrayList<>();
    private int shown;

    BashScript(ShellRules rules, ScriptContext session, List<Statement> all) {
        this.rules = rules;
        this.session = session;
        for (Statement statement : all) {
            if (!(statement instanceof Statement.Simple simple
                    && simple.pipelines().isEmpty())) {
                statements.add(statement);
            }
        }
    }

    Outcome run() throws IOException {
        Statement.noteNeedOfBash(statements, session.transcript());
        Path progressFile = session.write(".progress", new byte[0]);
        Path failuresFile = session.write(".failures", new byte[0]);
        boolean mixed = rules.dialect() == Dialect.LIT;
        var bash = new BashProcess(
                session,
                mixed
                        ? statements.stream()
                                .filter(Statement.ForBash.class::isInstance)
                                .toList()
                        : statements,
                script(progressFile, failuresFile));
        Optional<String> syntaxError = mixed ? bash.syntaxError() : Optional.empty();
        if (syntaxError.isPresent()) {
            RunLine line = statements.stream()
                    .filter(Statement.ForBash.class::isInstance)
                    .findFirst()
                    .orElseThrow()
                    .line();
            throw new ScriptException(
                    line.number(),
                    "shell parser error on " + line.place() + ": " + line.text() + "\n" + syntaxError.get());
        }
        if (mixed) {
            LitLines.refuseVariables(statements);
        }
        // Opened now, since a test may remove its folder.
        try (InputStream progress = new FileInputStream(progressFile.toFile());
                InputStream failures = new FileInputStream(failuresFile.toFile())) {
            Outcome ofLit = Outcome.SUCCESS;
            Exit exit;
            int started;
            try {
                if (mixed) {
                    var server = new LitLines(rules, session, this::litLine);
                    exit = server.serve(bash);
                    ofLit = server.outcome();
                } else {
                    exit = bash.run();
                }
            } finally {
                started = countInOrder(new String(progress.readAllBytes(), UTF_8));
                show(Math.min(started, statements.size()));
                bash.record();
            }
            return ofLit.status() != 0 ? ofLit : judge(exit, started, Utf8.decode(failures.readAllBytes()), bash);
        }
    }

    private Outcome judge(Exit exit, int started, String subshellFailures, BashProcess bash) throws ScriptException {
        RunLine line = statements
                .get(Math.max(0, Math.min(started, statements.size()) - 1))
                .line();
        if (exit.succeeded() && subshellFailures.isEmpty()) {
            // The last line may end the script, as with exec.
            if (started < statements.size()
                    || (started == statements.size() && line.text().contains("\n"))) {
                throw BashProcess.endedEarly(line);
            }
            return Outcome.SUCCESS;
        }
        Failure failure = subshellFailures.isEmpty() || exit.code() > 1
                ? bash.failure(line)
                : line.failure(Exit.of(1), subshellFailures.lines().findFirst().orElseThrow());
        session.transcript().note("the script stopped at " + line.place() + ": " + failure.reason());
        return Outcome.failure(Math.max(1, exit.code()), failure);
    }

    /** A statement that was passed over, as inside a quote that another left open, ends the count. */
    private static int countInOrder(String progress) {
        int count = 0;
        for (String index : TextFile.lines(progress)) {
            count += index.equals(Integer.toString(count)) ? 1 : 0;
        }
        return count;
    }

    private Statement.Simple litLine(int index) {
        show(index);
        shown = index + 1;
        return (Statement.Simple) statements.get(index);
    }

    private void show(int end) {
        for (; shown < end; shown++) {
            session.transcript().line(statements.get(shown).line());
        }
    }

    private String script(Path progress, Path failures) {
        var script = new StringBuilder("exec 201>>" + ShellQuoting.quote(progress.toString()) + "\n");
        script.append(rules.pipefail() ? "set -o pipefail\n" : "");
        script.append(rules.isLitsBash() ? "" : StrictBash.prologue(failures, rules.maxUnread()));
        script.append(rules.dialect() == Dialect.LIT ? LitLines.PROLOGUE : "");
        for (int i = 0; i < statements.size(); i++) {
            Statement statement = statements.get(i);
            script.append(PROGRESS.formatted(i));
            if (rules.isLitsBash()) {
                script.append("{ ")
                        .append(statement.line().text())
                        // lit joins the lines with &&, which turns a test's own -e off for all but the last.
                        .append(i < statements.size() - 1 ? "; } && :\n" : "; }\n")
                        .append(STOP_IF_FAILED);
            } else if (rules.dialect() == Dialect.LIT && statement instanceof Statement.Simple) {
                script.append(LitLines.call(i));
            } else {
                script.append(StrictBash.checked(statement, STOP_IF_FAILED));
            }
        }
        return script.append(PROGRESS.formatted(statements.size())).toString();
    }
}
