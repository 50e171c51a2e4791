package dev.runline.harness.suite.googletest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.process.Capture;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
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
        for (JsonNode suite : read(json).get("testsuites").items()) {
            for (JsonNode test : suite.get("testsuite").items()) {
                String name = suite.get("name").text() + "." + test.get("name").text();
                if (!test.get("name").text().isEmpty()) {
                    cases.put(name, result(name, test));
                } else if (!test.get("failures").items().isEmpty()) {
                    outsideCases.put(
                            suite.get("name").text(), result(suite.get("name").text() + ".*", test));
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

    private static JsonNode read(Path json) {
        try {
            return JsonText.parse(Utf8.decode(Files.readAllBytes(json)));
        } catch (IOException | IllegalArgumentException noReport) {
            return JsonNode.MISSING;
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

    private Result result(String name, JsonNode test) {
        List<String> failures = test.get("failures").items().stream()
                .map(failure -> failure.get("failure").text())
                .toList();
        String command = ShellQuoting.join(launch) + " "
                + ShellQuoting.quote("--gtest_filter=" + name.replace("NonTestSuiteFailure.", ""));
        String output = printed.getOrDefault(name, between).text();
        Verdict verdict = switch (test.get("result").text()) {
            case "SKIPPED" -> Verdict.SKIPPED;
            case "COMPLETED" -> Verdict.PASS;
            default -> Verdict.UNRESOLVED;
        };
        Result result = Result.of(
                failures.isEmpty() ? verdict : Verdict.FAIL, command + "\n" + output + String.join("\n", failures));
        String time = test.get("time").text();
        if (time.matches("[0-9]+(\\.[0-9]*)?s")) {
            result = result.withElapsed(Decimals.duration(Double.parseDouble(time.substring(0, time.length() - 1))));
        }
        return failures.isEmpty() ? result : result.with(failure(failures.get(0), test, command));
    }

    /** The text starts with the assertion's place, or with "unknown file" after an exception. */
    private Failure failure(String text, JsonNode test, String command) {
        Matcher place = PLACE.matcher(text.lines().findFirst().orElse(""));
        boolean placed = place.matches();
        String file = placed ? place.group(1) : test.get("file").text();
        return new Failure(
                directory
                        .resolve(file.isEmpty() ? launch.get(launch.size() - 1) : file)
                        .normalize(),
                placed
                        ? Integer.parseInt(place.group(2))
                        : test.get("line").integer().orElse(0),
                command,
                Optional.empty(),
                text.lines().skip(1).limit(5).map(String::strip).collect(Collectors.joining(" ")));
    }
}
