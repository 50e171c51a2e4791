package dev.runline.harness.lit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.runline.harness.process.Capture;
import dev.runline.harness.run.Failure;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.settings.JsonValues;
import dev.runline.harness.text.Decimals;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.Utf8;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What one process of a GoogleTest program says of its cases, in its JSON report and in its output. */
final class GoogleTestReport {
    private static final Pattern PLACE = Pattern.compile("(.+):([0-9]{1,9})");
    private static final String STARTS = "[ RUN      ] ";
    private static final Pattern ENDS = Pattern.compile("\\[(?:       OK |  FAILED  |  SKIPPED )] ");

    private final List<String> launch;
    private final Path directory;
    private final Map<String, Capture> printed = new HashMap<>();
    private final Capture between = new Capture();
    private final Map<String, Result> cases = new HashMap<>();
    private final Map<String, Result> outsideCases = new HashMap<>();

    /** {@code directory} is where the program ran. A report that is missing or broken has no cases. */
    GoogleTestReport(List<String> launch, Path directory, Path json, Path output) throws IOException {
        this.launch = launch;
        this.directory = directory;
        split(output);
        for (Answer suite : read(json).objects("testsuites")) {
            for (Answer test : suite.objects("testsuite")) {
                String name = suite.text("name") + "." + test.text("name");
                if (!test.text("name").isEmpty()) {
                    cases.put(name, result(name, test));
                } else if (!test.objects("failures").isEmpty()) {
                    outsideCases.put(suite.text("name"), result(suite.text("name") + ".*", test));
                }
            }
        }
    }

    /** A failure in a suite's set-up or tear-down is that of its cases, and one in an environment's is that of all. */
    Optional<Result> of(String name) {
        Result own = cases.get(name);
        Result outside = outsideCases.getOrDefault(
                name.substring(0, name.indexOf('.')), outsideCases.get("NonTestSuiteFailure"));
        return Optional.ofNullable(
                outside == null || (own != null && own.verdict().isFailure()) ? own : outside);
    }

    private static Answer read(Path json) {
        try (JsonParser parser = new JsonFactory().createParser(Utf8.decode(Files.readAllBytes(json)))) {
            parser.nextToken();
            return Answer.of(JsonValues.read(parser));
        } catch (IOException noReport) {
            return Answer.of(null);
        }
    }

    private void split(Path output) throws IOException {
        try (BufferedReader lines = Files.newBufferedReader(output, ISO_8859_1)) {
            Capture current = between;
            for (String line; (line = lines.readLine()) != null; ) {
                if (line.startsWith(STARTS)) {
                    current = new Capture();
                    printed.put(Utf8.decode(line.substring(STARTS.length()).getBytes(ISO_8859_1)), current);
                }
                current.write((line + "\n").getBytes(ISO_8859_1));
                current = ENDS.matcher(line).find() ? between : current;
            }
        }
    }

    private Result result(String name, Answer test) {
        List<String> failures = test.objects("failures").stream()
                .map(failure -> failure.text("failure"))
                .toList();
        String command = ShellQuoting.join(launch) + " "
                + ShellQuoting.quote("--gtest_filter=" + name.replace("NonTestSuiteFailure.", ""));
        String output = printed.getOrDefault(name, between).text();
        Verdict verdict = switch (test.text("result")) {
            case "SKIPPED" -> Verdict.SKIPPED;
            case "COMPLETED" -> Verdict.PASS;
            default -> Verdict.UNRESOLVED;
        };
        Result result = Result.of(
                failures.isEmpty() ? verdict : Verdict.FAIL, command + "\n" + output + String.join("\n", failures));
        String time = test.text("time");
        if (time.matches("[0-9]+(\\.[0-9]*)?s")) {
            result = result.withElapsed(Decimals.duration(Double.parseDouble(time.substring(0, time.length() - 1))));
        }
        return failures.isEmpty() ? result : result.with(failure(failures.get(0), test, command));
    }

    /** The text starts with the assertion's place, or with "unknown file" after an exception. */
    private Failure failure(String text, Answer test, String command) {
        Matcher place = PLACE.matcher(text.lines().findFirst().orElse(""));
        boolean placed = place.matches();
        String file = placed ? place.group(1) : test.text("file");
        return new Failure(
                directory
                        .resolve(file.isEmpty() ? launch.get(launch.size() - 1) : file)
                        .normalize(),
                placed ? Integer.parseInt(place.group(2)) : test.number("line").orElse(0),
                command,
                Optional.empty(),
                text.lines().skip(1).limit(5).map(String::strip).collect(Collectors.joining(" ")));
    }
}
