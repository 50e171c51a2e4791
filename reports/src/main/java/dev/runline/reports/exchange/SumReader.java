package dev.runline.reports.exchange;

import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.ResultLines;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads DejaGNU's {@code .sum} files. Tests get the names that {@code check --tool} gives them, as far as the lines tell. */
final class SumReader {
    private static final Pattern START = Pattern.compile("(?i)Test run (?:by .* )?on (.*)");
    private static final Pattern TOOL = Pattern.compile("\\s*=== (.*) tests ===\\s*");
    private static final Pattern SUMMARY = Pattern.compile("\\s*=== .* Summary( for .*)? ===\\s*");
    private static final Pattern EXP = Pattern.compile("Running (.*\\.exp) \\.\\.\\.\\s*");
    private static final Pattern PASS = Pattern.compile("Running pass `(.*)' \\.\\.\\.\\s*");
    private static final Pattern COUNT = Pattern.compile("# of ([a-z]+ [a-z]+)\\s+(\\d{1,12})\\s*");
    private static final String TARGET = "Running target ";

    /** The suites of GCC and many others start a line with the test's file. */
    private static final Pattern FILE = Pattern.compile("[^\\s:,/][^\\s:,]*/[^\\s:,/]+\\.[\\w+]+(?=$|[\\s:,])");

    private record Test(String tool, String path, String variation) {}

    private record Lines(String folder, List<String> lines) {}

    private final Map<Test, Lines> tests = new LinkedHashMap<>();
    private final Map<String, String> facts = new TreeMap<>();
    private String tool = "testrun";
    private String target = "";
    private String pass = "";
    private String exp = ResultLines.OUTSIDE;
    private String folder = "";
    private boolean summed;
    private long counted;

    private SumReader() {}

    static boolean recognizes(Path file) {
        if (file.toString().endsWith(".sum")) {
            return true;
        } else if (!Files.isRegularFile(file)) {
            // A pipe can be read only once.
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Utf8.decode(in.readNBytes(16))
                    .replace(TextFile.BYTE_ORDER_MARK, "")
                    .toLowerCase(Locale.ROOT)
                    .startsWith("test run ");
        } catch (IOException reportedByTheOtherReader) {
            return false;
        }
    }

    static ResultFile read(Path file) {
        var reader = new SumReader();
        TextFile.lines(TextFile.read(file)).forEach(reader::take);
        if (reader.tests.isEmpty()) {
            throw BadInputException.in(file, "it has no result lines, such as 'PASS: name'");
        }
        reader.facts.put(
                "ending",
                !reader.summed
                        ? "no summary"
                        : reader.lacksLines() ? "fewer lines than the summary counts" : "complete");
        return new ResultFile(reader.records(), Duration.ZERO, reader.facts);
    }

    private boolean lacksLines() {
        return counted
                > tests.values().stream()
                        .flatMap(own -> own.lines().stream())
                        .filter(line -> !ResultLines.isError(line))
                        .count();
    }

    private void take(String line) {
        if (ResultLines.code(line).isPresent()) {
            String name = ResultLines.name(line, folder);
            Matcher file =
                    FILE.matcher(name).region(name.startsWith(pass + ": ") ? pass.length() + 2 : 0, name.length());
            add(file.lookingAt() && file.group().length() < 1000 ? file.group() : exp, line);
            summed = false;
        } else if (ResultLines.isError(line)) {
            // After the summary runtest repeats each Tcl error.
            if (!summed) {
                add(exp, line);
            }
        } else {
            heading(line);
        }
    }

    private void heading(String line) {
        Matcher running = EXP.matcher(line);
        Matcher passName = PASS.matcher(line);
        Matcher title = TOOL.matcher(line);
        Matcher summary = SUMMARY.matcher(line);
        Matcher count = COUNT.matcher(line);
        Matcher date = START.matcher(line);
        if (running.matches()) {
            String path = running.group(1);
            int root = path.lastIndexOf("/testsuite/");
            int cut = root >= 0 ? root + "/testsuite".length() : path.lastIndexOf('/', path.lastIndexOf('/') - 1);
            cut = root < 0 && path.contains("/" + tool + ".") ? Math.min(cut, path.indexOf("/" + tool + ".")) : cut;
            folder = path.substring(0, Math.max(cut, 0));
            exp = path.substring(cut + 1);
            summed = false;
        } else if (line.startsWith(TARGET)) {
            target = line.substring(TARGET.length()).strip();
            pass = "";
            exp = ResultLines.OUTSIDE;
        } else if (passName.matches()) {
            pass = passName.group(1);
        } else if (title.matches()) {
            tool = title.group(1).isBlank() ? "testrun" : title.group(1).strip();
            exp = ResultLines.OUTSIDE;
            summed = false;
        } else if (summary.matches()) {
            summed = summary.group(1) == null;
        } else if (summed && count.matches()) {
            counted += ResultLines.TOTALS.stream().map(ResultCode::label).anyMatch(count.group(1)::equals)
                    ? Long.parseLong(count.group(2))
                    : 0;
        } else if (date.matches()) {
            start(date.group(1).strip()).ifPresent(time -> facts.putIfAbsent("start", time.toString()));
        }
    }

    /** runtest writes the local time, in the words of its locale. */
    private static Optional<Instant> start(String text) {
        try {
            return Optional.of(
                    text.endsWith("Z")
                            ? Instant.parse(text)
                            : LocalDateTime.parse(
                                            text.replaceAll(" +", " "),
                                            DateTimeFormatter.ofPattern("EEE MMM d HH:mm:ss yyyy", Locale.ENGLISH))
                                    .toInstant(ZoneOffset.UTC));
        } catch (DateTimeException otherLocale) {
            return Optional.empty();
        }
    }

    private void add(String path, String line) {
        tests.computeIfAbsent(
                        new Test(tool, path, (target + " " + pass).strip()),
                        test -> new Lines(folder, new ArrayList<>()))
                .lines()
                .add(line);
    }

    private List<TestRecord> records() {
        Map<String, Set<String>> variations = tests.keySet().stream()
                .filter(test -> !test.path().equals(ResultLines.OUTSIDE))
                .collect(Collectors.groupingBy(Test::tool, Collectors.mapping(Test::variation, Collectors.toSet())));
        var records = new ArrayList<TestRecord>();
        tests.forEach((test, own) -> {
            boolean varies = variations.getOrDefault(test.tool(), Set.of()).size() > 1;
            records.addAll(TestRecord.of(
                    new TestName(test.tool(), test.path() + (varies ? " [" + test.variation() + "]" : "")),
                    ResultLines.of(own.lines(), own.folder(), () -> String.join("\n", own.lines())),
                    Duration.ZERO));
        });
        return records;
    }
}
