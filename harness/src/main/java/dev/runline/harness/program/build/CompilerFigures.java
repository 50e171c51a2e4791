package dev.runline.harness.program.build;

import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What compilers say about their own work, as metrics that add up over a program's files. */
public final class CompilerFigures {
    public static final String STATS = "stats.";
    public static final String TIMES = "time_report.";

    /** Where gcc is told to write its counters, after the name of the object. */
    public static final String GCC_SUFFIX = ".statistics";

    public static final String LLVM_SUFFIX = ".stats";

    private static final Pattern LLVM_COUNTER = Pattern.compile(" *(\\d+) (\\S+) +- (.+)");
    private static final Pattern LLVM_TIME =
            Pattern.compile("((?: +\\d+\\.\\d+ \\( *[\\d.]+%\\)| +-----)+) +(?:\\d+ +)*(\\S.*)");
    private static final Pattern LLVM_COLUMN = Pattern.compile("(\\d+\\.\\d+) \\(|-----");
    /** GCC 15 has only the wall time; earlier ones have user and system time before it. */
    private static final Pattern GCC_TIME =
            Pattern.compile(" \\|?(\\S.*?) *: +(\\d+\\.\\d+) \\( *\\d+%\\)(?: +(\\d+\\.\\d+) \\( *\\d+%\\))?.*");

    private static final Pattern GCC_COUNTER = Pattern.compile("\\d+ (.+?) \"(.+)\" (\\d+)");

    private final Map<String, Double> sums = new TreeMap<>();

    /** The counters of a reused step still hold, but its times are no new samples. */
    void add(StepResult step) {
        addPrinted(step.printed());
        if (step.wasReused()) {
            var own = new CompilerFigures();
            own.addPrinted(step.printed());
            own.sums.keySet().stream()
                    .filter(metric -> metric.startsWith(TIMES))
                    .forEach(metric -> sums.put(metric, Double.NaN));
        }
    }

    /** Reads the tables of {@code -stats}, {@code -time-passes} and {@code -ftime-report}. */
    void addPrinted(String printed) {
        String title = "";
        String previous = "";
        boolean gcc = false;
        for (String line : printed.lines().toList()) {
            if (previous.startsWith("===--")
                    && line.startsWith(" ")
                    && !line.contains("Total Execution Time")
                    && !LLVM_TIME.matcher(line).matches()
                    && !line.contains("--- Name ---")) {
                title = line.replace("...", "").strip();
            }
            previous = line;
            gcc = line.startsWith("Time variable") || (gcc && line.startsWith(" "));
            if (gcc) {
                addGccTime(GCC_TIME.matcher(line));
            } else if (title.equals("Statistics Collected")) {
                Matcher counter = LLVM_COUNTER.matcher(line);
                if (counter.matches()) {
                    add(STATS + word(counter.group(2)) + "." + word(counter.group(3)), counter.group(1));
                }
            } else if (!title.isEmpty()) {
                addLlvmTime(title, LLVM_TIME.matcher(line));
            }
        }
    }

    private void addGccTime(Matcher row) {
        if (row.matches()) {
            add(TIMES + word(row.group(1)), row.group(2));
            add(TIMES + word(row.group(1)), Objects.toString(row.group(3), "0"));
        }
    }

    /** The last column is the wall time, and the one before it, if there is one, the processor's. */
    private void addLlvmTime(String title, Matcher row) {
        if (row.matches()) {
            List<String> columns = LLVM_COLUMN
                    .matcher(row.group(1))
                    .results()
                    .map(column -> Objects.toString(column.group(1), "0"))
                    .toList();
            String name = row.group(2).strip().replaceFirst(" #\\d+$", "");
            add(TIMES + word(name.equals("Total") ? title : name), columns.get(Math.max(0, columns.size() - 2)));
        }
    }

    /** Reads the files of counters that a build has left in and below the folder. */
    public void addSaved(Path folder) throws IOException, MethodFailure {
        for (String name : Files.isDirectory(folder) ? FileTrees.names(folder) : List.<String>of()) {
            Path file = folder.resolve(name);
            if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
                addSaved(file);
            } else if (name.endsWith(GCC_SUFFIX)) {
                TextFile.read(file)
                        .lines()
                        .map(GCC_COUNTER::matcher)
                        .filter(Matcher::matches)
                        // A histogram has a line for each value, and would give thousands of names.
                        .filter(row -> !row.group(2).contains(" == "))
                        .forEach(row -> add(STATS + word(row.group(1)) + "." + word(row.group(2)), row.group(3)));
            } else if (name.endsWith(LLVM_SUFFIX) && TextFile.read(file).startsWith("{")) {
                addJson(file);
            }
        }
    }

    private void addJson(Path file) throws MethodFailure {
        try {
            JsonText.read(file, JsonNode::members).forEach((counter, value) -> {
                // The same file has the timers of -ftime-report, which are also printed.
                if (!counter.startsWith("time.")) {
                    value.number().ifPresent(number -> sums.merge(STATS + counter, number, Double::sum));
                }
            });
        } catch (BadInputException e) {
            throw new MethodFailure(Verdict.UNRESOLVED, String.valueOf(e.getMessage()));
        }
    }

    /** Returns what has been read, and starts again from nothing. */
    public Map<String, Double> take() {
        var taken = new TreeMap<>(sums);
        sums.clear();
        return taken;
    }

    private void add(String metric, String number) {
        sums.merge(metric, Double.parseDouble(number), Double::sum);
    }

    private static String word(String name) {
        return name.replaceAll("[^\\w-]+", "_").replaceAll("^_|_$", "");
    }
}
