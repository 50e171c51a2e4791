package dev.runline.harness.shell;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.process.Exit;
import dev.runline.harness.text.ShellQuoting;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Finds the failures that a DejaGNU script hides when it runs under bash. Traps log the status of each pipeline as the
 * next command starts, which changes nothing that the script can see.
 */
final class HiddenFailures {
    private static final int SIGPIPE_STATUS = Exit.killedBy(Exit.SIGPIPE).code();
    private static final Pattern CONDITION = Pattern.compile("^\\s*(if|elif|while|until)\\b.*");
    private static final Pattern GOES_ON = Pattern.compile(".*(&&|\\|\\|?|\\\\|\\belse)\\s*$");

    private final List<RunLine> lines;
    private final Path log;

    HiddenFailures(List<RunLine> lines, Path log) {
        this.lines = lines;
        this.log = log;
    }

    /** The RUN lines unchanged, after one line that sets the traps. */
    String script() throws IOException {
        Files.write(log, new byte[0]);
        String append = " >>" + ShellQuoting.quote(log.toString());
        // The trailing `: "$_"` puts back the one variable that a trap would otherwise change.
        String before = "runline_last=$_ runline_seen=\"$LINENO $? ${PIPESTATUS[*]}\"; echo \"next $runline_seen\""
                + append + "; : \"$runline_last\"";
        var script =
                new StringBuilder("trap " + ShellQuoting.quote("echo \"failed $LINENO $?\"" + append) + " ERR; trap "
                        + ShellQuoting.quote("echo \"end 0 $? ${PIPESTATUS[*]}\"" + append) + " EXIT; trap "
                        + ShellQuoting.quote(before) + " DEBUG\n");
        for (RunLine line : lines) {
            script.append(line.text()).append('\n');
        }
        return script.toString();
    }

    List<String> read() throws IOException {
        var found = new TreeMap<Integer, String>();
        int previous = -1;
        try (BufferedReader entries = Files.newBufferedReader(log, ISO_8859_1)) {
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
                    note(found, line, "a command", status);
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
            }
        }
        return List.copyOf(found.values());
    }

    private void note(Map<Integer, String> found, int line, String what, int status) {
        // A status that a condition or `$?` looks at is not hidden.
        if (status != 0
                && isLine(line)
                && !CONDITION.matcher(text(line)).matches()
                && !(text(line) + text(line + 1)).contains("$?")) {
            found.putIfAbsent(line, lines.get(line).number() + ": " + what + " failed with exit status " + status);
        }
    }

    private boolean isLine(int index) {
        return index >= 0 && index < lines.size();
    }

    private String text(int index) {
        return isLine(index) ? lines.get(index).text() : "";
    }
}
