package dev.runline.harness.shell;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.shell.syntax.BashCommand;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * A DejaGNU script under bash, whose last status decides. To find the failures that this hides, traps log the status of
 * each pipeline as the next command starts, which changes nothing that the script can see.
 */
final class DejaGnuScript {
    private static final String LOG_ENDING = ".statuses";

    private static final int SIGPIPE_STATUS = Exit.killedBy(Exit.SIGPIPE).code();
    private static final Pattern CONDITION = Pattern.compile("^\\s*(if|elif|while|until)\\b.*");
    private static final Pattern GOES_ON = Pattern.compile(".*(&&|\\|\\|?|\\\\|\\belse)\\s*$");

    private final ScriptContext session;
    private final List<RunLine> lines;
    private final List<Statement> statements;
    private final Path log;

    /** The index of the line that ran last, and whether the script went on past all lines. */
    private int lastRun;

    private boolean finished;

    DejaGnuScript(ScriptContext session, List<RunLine> lines, List<Statement> statements) {
        this.session = session;
        this.lines = lines;
        this.statements = statements;
        this.log = Path.of(session.scratch() + LOG_ENDING);
    }

    Outcome run() throws IOException {
        Statement.noteNeedOfBash(statements, session.transcript());
        lines.forEach(session.transcript()::line);
        var bash = new BashProcess(session, statements, script());
        try (BufferedReader entries = Files.newBufferedReader(session.write(LOG_ENDING, new byte[0]), ISO_8859_1)) {
            Exit exit;
            try {
                exit = bash.run();
            } finally {
                bash.record();
            }
            List<Failure> hidden = read(entries);
            if (!exit.succeeded()) {
                return Outcome.failure(exit.code(), bash.failure(lines.get(lastRun)));
            } else if (!finished && lastRun < lines.size() - 1) {
                throw BashProcess.endedEarly(lines.get(lastRun));
            }
            return new Outcome(0, Optional.empty(), hidden);
        }
    }

    /** The RUN lines unchanged, after one line that sets the traps. */
    private String script() {
        String append = " >>" + ShellQuoting.quote(log.toString());
        // The trailing `: "$_"` puts back the one variable that a trap would otherwise change.
        String before = "runline_last=$_ runline_seen=\"$LINENO $? ${PIPESTATUS[*]}\"; echo \"next $runline_seen\""
                + append + "; : \"$runline_last\"";
        var script = new StringBuilder(
                "set -E; trap " + ShellQuoting.quote("echo \"failed $LINENO $?\"" + append) + " ERR; trap "
                        + ShellQuoting.quote("echo \"end 0 $? ${PIPESTATUS[*]}\"" + append) + " EXIT; trap "
                        + ShellQuoting.quote(before) + " DEBUG\n");
        for (RunLine line : lines) {
            script.append(line.text()).append('\n');
        }
        // The log shows this only if the script gets here. A dangling operator must stay the syntax error that it is.
        boolean unfinished = statements.get(statements.size() - 1).outline().has(BashCommand.Kind.UNFINISHED);
        return script.append(unfinished ? "" : "\nexit\n").toString();
    }

    private List<Failure> read(BufferedReader entries) throws IOException {
        var found = new TreeMap<Integer, Failure>();
        int previous = -1;
        for (String entry; (entry = entries.readLine()) != null; ) {
            if (!entry.matches("(next|failed|end)( [0-9]{1,9}){2,}")) {
                continue;
            }
            int[] fields = Arrays.stream(entry.split(" "))
                    .skip(1)
                    .mapToInt(Integer::parseInt)
                    .toArray();
            int line = fields[0] - 2;
            int status = fields[1];
            if (entry.startsWith("failed")) {
                note(found, line, "a command", status == SIGPIPE_STATUS ? 0 : status);
                continue;
            }
            if (line != previous
                    && isLine(line)
                    && isLine(previous)
                    && !GOES_ON.matcher(text(line - 1)).matches()) {
                note(found, previous, "a command", status);
            }
            for (int i = 2; status == 0 && i < fields.length - 1; i++) {
                note(
                        found,
                        previous,
                        "stage " + (i - 1) + " of a pipeline",
                        fields[i] == SIGPIPE_STATUS ? 0 : fields[i]);
            }
            previous = line;
            lastRun = isLine(line) && entry.startsWith("next") ? line : lastRun;
            finished |= line >= lines.size();
        }
        return List.copyOf(found.values());
    }

    private void note(Map<Integer, Failure> found, int line, String what, int status) {
        // A status that a condition or `$?` looks at is not hidden.
        if (status != 0
                && isLine(line)
                && !CONDITION.matcher(text(line)).matches()
                && !(text(line) + text(line + 1)).contains("$?")) {
            found.putIfAbsent(
                    line, lines.get(line).failure(Exit.of(status), what + " failed with exit status " + status));
        }
    }

    private boolean isLine(int index) {
        return index >= 0 && index < lines.size();
    }

    private String text(int index) {
        return isLine(index) ? lines.get(index).text() : "";
    }
}
