package dev.runline.harness.shell;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Exit;
import dev.runline.harness.process.PipeHolders;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.syntax.Dialect;
import dev.runline.harness.syntax.ParsedLine;
import dev.runline.harness.syntax.ShellParser;
import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;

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
        String script = lastDecides ? hidden.script() : stoppingAtFailure(lines);
        Optional<String> complaint = rules.dialect() == Dialect.LIT ? complaint(script) : Optional.empty();
        if (complaint.isPresent()) {
            RunLine line = cause.line();
            throw new ScriptException(
                    line.number(),
                    "shell parser error on " + line.place() + ": " + line.text() + "\n" + complaint.get());
        }
        Files.write(file, Utf8.encode(script));
        var ended = new CountDownLatch(1);
        var unused = session.sandbox().inBackground(() -> {
            PipeHolders.watchShell(file, ended);
            return ended;
        });
        var out = new Capture();
        var err = new Capture();
        Optional<Exit> exit = Optional.empty();
        try {
            exit = Optional.of(bash(List.of(file.toString()), out, err));
        } finally {
            ended.countDown();
            session.transcript().command(List.of("bash", file.toString()), out, err, exit);
        }
        return new Outcome(exit.get().code(), "", lastDecides ? hidden.read() : List.of());
    }

    private Exit bash(List<String> arguments, Capture out, Capture err) throws IOException {
        var command = Command.of(bash(session.environment()), arguments, session.directory(), session.environment());
        return session.sandbox().spawn(command, new Stdio(Channel.NULL, out, err));
    }

    private String stoppingAtFailure(List<RunLine> lines) throws IOException {
        boolean errexit = rules.failing() == ShellRules.Failing.ANY_COMMAND;
        var script = new StringBuilder(errexit ? "set -e; shopt -s inherit_errexit 2>/dev/null || :\n" : "");
        script.append(rules.pipefail() ? "set -o pipefail\n" : "");
        script.append("trap '[ $? = 0 ] || echo \"the script stopped at $runline_place\" >&2' EXIT\n");
        for (RunLine command : errexit ? wholeCommands(lines) : lines) {
            if (!command.text().isBlank()) {
                // The braces keep a dangling operator from taking the check for its operand. lit's own end in "; }".
                String text = errexit
                        ? command.text()
                        : "{ " + command.text() + (rules.dialect() == Dialect.LIT ? "\n}" : "; }");
                script.append("runline_place='")
                        .append(command.place())
                        .append("'\n")
                        .append(text)
                        .append('\n');
                // -e alone lets `a && b` and `! a` fail unnoticed.
                script.append("runline_status=$?; [ $runline_status = 0 ] || exit $runline_status\n");
            }
        }
        return script.toString();
    }

    /** Joins the lines of each loop, here-document or other construct, which bash alone can tell. */
    private List<RunLine> wholeCommands(List<RunLine> lines) throws IOException {
        var commands = new ArrayList<RunLine>();
        boolean open = false;
        for (RunLine line : lines) {
            RunLine start = open ? commands.remove(commands.size() - 1) : line;
            String text = open ? start.text() + "\n" + line.text() : line.text();
            commands.add(new RunLine(start.number(), text));
            open = (open || !(ShellParser.parse(text, Dialect.BASH) instanceof ParsedLine.Pipelines))
                    && complaint(text).isPresent();
        }
        if (open) {
            RunLine unfinished = commands.get(commands.size() - 1);
            commands.set(commands.size() - 1, new RunLine(unfinished.number(), "{ " + unfinished.text() + "\n}"));
        }
        return commands;
    }

    /** What bash says against the text as a script. */
    private Optional<String> complaint(String text) throws IOException {
        var said = new Capture();
        Files.write(file, Utf8.encode(text + "\n"));
        return bash(List.of("-n", file.toString()), said, said).succeeded() && said.isEmpty()
                ? Optional.empty()
                : Optional.of(said.text());
    }
}
