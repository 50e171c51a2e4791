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
import dev.runline.harness.text.ShellQuoting;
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
    /** -e alone lets {@code a && b} and {@code ! a} fail unnoticed. */
    private static final String CHECK_STATUS = "runline_status=$?; [ $runline_status = 0 ] || exit $runline_status\n";

    /**
     * bash drops the status of {@code a} in {@code c $(a)} and {@code c <(a)}. SIGPIPE and SIGTERM only say that a
     * subshell was no longer wanted.
     */
    private static final String NOTE_SUBSHELL_FAILURES = """
            set -E; trap 'runline_status=$?; [[ $BASH_SUBSHELL = 0 || $- != *e* || $runline_status = 14[13] ]] ||
              echo "exit status $runline_status in a subshell: $BASH_COMMAND" >>"$runline_failures"' ERR
            """;

    private static final String CHECK_SUBSHELLS =
            "[ ! -s \"$runline_failures\" ] || { echo \"$(<\"$runline_failures\")\" >&2; exit 1; }\n";

    private final ShellRules rules;
    private final Session session;
    private final Path file;
    private final Path statuses;

    BashScript(ShellRules rules, Session session) {
        this.rules = rules;
        this.session = session;
        this.file = Path.of(session.scratch() + ".script");
        this.statuses = Path.of(session.scratch() + ".statuses");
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
        var hidden = new HiddenFailures(lines, statuses);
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
        if (errexit) {
            script.append("runline_failures=")
                    .append(ShellQuoting.quote(
                            Files.write(statuses, new byte[0]).toString()))
                    .append('\n')
                    .append(NOTE_SUBSHELL_FAILURES);
        }
        for (RunLine command : errexit ? wholeCommands(lines) : lines) {
            if (command.text().isBlank()) {
                continue;
            }
            script.append("runline_place='").append(command.place()).append("'\n");
            if (errexit) {
                for (String list : lists(command.text())) {
                    script.append(list).append('\n').append(CHECK_STATUS).append(CHECK_SUBSHELLS);
                }
            } else {
                // The braces keep a dangling operator from taking the check for its operand. lit's own end in "; }".
                script.append("{ ")
                        .append(command.text())
                        .append(rules.dialect() == Dialect.LIT ? "\n}\n" : "; }\n")
                        .append(CHECK_STATUS);
            }
        }
        return script.toString();
    }

    /** Cuts a command after each {@code a && b;} and {@code ! a;} that no construct encloses. */
    private List<String> lists(String text) throws IOException {
        var lists = new ArrayList<String>();
        int start = 0;
        for (int at = text.indexOf(';'); at >= 0; at = text.indexOf(';', at + 1)) {
            String list = text.substring(start, at);
            // The brace closes only if this semicolon ends a command, outside quotes, comments and loops.
            if ((list.contains("&&") || list.contains("! "))
                    && !text.substring(at + 1).isBlank()
                    && complaint("{ " + list + "; }").isEmpty()) {
                lists.add(list);
                start = at + 1;
            }
        }
        lists.add(text.substring(start));
        return lists;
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
