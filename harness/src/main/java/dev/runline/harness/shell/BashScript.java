package dev.runline.harness.shell;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Exit;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.syntax.Dialect;
import dev.runline.harness.syntax.ParsedLine;
import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A script with syntax beyond the built-in shell, written out and run whole under bash. */
final class BashScript {
    private final ShellRules rules;
    private final Session session;
    private final Path file;

    BashScript(ShellRules rules, Session session) {
        this.rules = rules;
        this.session = session;
        this.file = Path.of(session.scratch() + ".script");
    }

    static Path bash(Environment environment) throws IOException {
        return environment
                .which("bash", Path.of("/"))
                .or(() -> Optional.of(Path.of("/bin/bash")).filter(Files::isExecutable))
                .orElseThrow(() -> new IOException("this script needs bash, which is not installed"));
    }

    /** {@code cause} is the first statement that the built-in shell cannot run. */
    Outcome run(List<RunLine> lines, Shell.Statement cause) throws IOException {
        String reason =
                cause.parsed() instanceof ParsedLine.ForBash forBash ? forBash.reason() : "the unfinished command";
        session.transcript()
                .note("runs under bash, because of " + reason + " at line "
                        + cause.line().number());
        lines.forEach(session.transcript()::line);
        var hidden = new HiddenFailures(lines, Path.of(session.scratch() + ".statuses"));
        boolean lastDecides = rules.failing() == ShellRules.Failing.LAST_COMMAND;
        Files.write(file, Utf8.encode(lastDecides ? hidden.script() : stoppingAtFailure(lines)));
        if (rules.dialect() == Dialect.LIT) {
            var complaint = new Capture();
            if (!bash(List.of("-n", file.toString()), complaint, complaint).succeeded()) {
                throw new ScriptException(
                        cause.line().number(),
                        "shell parser error on " + cause.line().place() + ": "
                                + cause.line().text() + "\n" + complaint.text());
            }
        }
        var out = new Capture();
        var err = new Capture();
        Optional<Exit> exit = Optional.empty();
        try {
            exit = Optional.of(bash(List.of(file.toString()), out, err));
        } finally {
            session.transcript().command(List.of("bash", file.toString()), out, err, exit);
        }
        return new Outcome(exit.get().code(), "", lastDecides ? hidden.read() : List.of());
    }

    private Exit bash(List<String> arguments, Capture out, Capture err) throws IOException {
        var command = Command.of(bash(session.environment()), arguments, session.directory(), session.environment());
        return session.sandbox().spawn(command, new Stdio(Channel.NULL, out, err));
    }

    private String stoppingAtFailure(List<RunLine> lines) {
        boolean errexit = rules.failing() == ShellRules.Failing.ANY_COMMAND;
        var script = new StringBuilder(errexit ? "set -e; shopt -s inherit_errexit 2>/dev/null || :\n" : "");
        script.append(rules.pipefail() ? "set -o pipefail\n" : "");

        script.append("trap '[ $? = 0 ] || echo \"the script stopped at $runline_place\" >&2' EXIT\n");
        boolean continued = false;
        for (RunLine line : lines) {
            String text = line.text().strip();
            if (text.isEmpty()) {
                continue;
            }
            if (!continued) {
                script.append("runline_place='").append(line.place()).append("'\n");
            }
            script.append(text).append('\n');
            continued = errexit && (text.endsWith("&&") || (text.endsWith("|") && !text.endsWith("\\|")));
            if (!continued) {
                // -e alone lets `a && b` and `! a` fail unnoticed.
                script.append("runline_status=$?; [ $runline_status = 0 ] || exit $runline_status\n");
            }
        }
        return script.toString();
    }
}
