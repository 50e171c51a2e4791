package dev.runline.reports.exchange;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import dev.runline.reports.runs.Revisions;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.RunDocument;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A run as a report in LNT's format 2 for the suite {@code nts}. LNT refuses a metric that the suite lacks, but ignores
 * an unknown key of the top object, so the whole run travels there for the sake of a runline at the other end.
 */
public final class LntWriter {
    static final String WHOLE_RUN = "runline";
    static final String COVERS = "covers";

    private static final Map<String, String> METRICS = Map.of(
            "exec_time", "execution_time",
            "execution_time", "execution_time",
            "compile_time", "compile_time",
            "peak_memory", "mem_bytes",
            "mem_bytes", "mem_bytes",
            "text_size", "code_size",
            "size..text", "code_size",
            "code_size", "code_size",
            "score", "score");
    private static final DateTimeFormatter SECONDS =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private static final Pattern HASH = Pattern.compile("(?![0-9]{1,18}$)\\p{XDigit}{7,64}(-dirty)?");

    private LntWriter() {}

    /** What to tell the user if LNT will not have the run in the order of the commits. */
    public static Optional<String> orderWarning(Run run) {
        if (commitCount(run).isPresent() || run.commit().isEmpty()) {
            return Optional.empty();
        } else if (HASH.matcher(run.commit()).matches()) {
            return Optional.of(
                    "LNT cannot sort by a hash, so this run's order there is its start, " + order(run)
                            + ". For the order of the commits, run the nightly in a clone that is not shallow, or give --commit a number");
        }
        return run.commit().chars().anyMatch(Character::isDigit)
                ? Optional.empty()
                : Optional.of(
                        "LNT sorts runs by the numbers in their commits, and this run's has none; give --commit a number");
    }

    public static String write(Run run) {
        var machine = Json.of("name", run.machine());
        var facts = new TreeMap<String, Object>(run.facts());
        for (String key : List.of("hardware", "os")) {
            Optional.ofNullable(facts.remove(key)).ifPresent(value -> machine.put(key, value));
        }
        facts.put("start_time", SECONDS.format(run.start()));
        facts.put("end_time", SECONDS.format(run.end()));
        facts.put(LntReader.ORDER, order(run));
        if (!run.commit().isEmpty() && !run.commit().equals(order(run))) {
            facts.put("git_revision", run.commit());
        }
        Map<String, Object> report = Json.of(
                "format_version",
                "2",
                "machine",
                machine,
                "run",
                facts,
                "tests",
                run.tests().stream().flatMap(test -> entries(test).stream()).toList());
        Map<String, Object> whole = RunDocument.write(run);
        whole.put(COVERS, digest(new JsonNode(report, "")));
        report.put(WHOLE_RUN, whole);
        return Json.compact(report) + "\n";
    }

    /** Of the part that LNT reads. */
    static String digest(JsonNode report) {
        return Json.digest(Stream.of("machine", "run", "tests")
                .map(key -> report.has(key) ? report.get(key).value() : "")
                .toList());
    }

    /** LNT sorts runs by the numbers in this field, so a git hash will not do. */
    private static String order(Run run) {
        return commitCount(run)
                .orElse(
                        run.commit().isEmpty() || HASH.matcher(run.commit()).matches()
                                ? SECONDS.format(run.start()).replaceAll("\\D", "")
                                : run.commit());
    }

    private static Optional<String> commitCount(Run run) {
        return Optional.ofNullable(run.facts().get(Run.COMMIT_COUNT)).filter(Revisions::isNumber);
    }

    /** An entry for each method, since LNT has one execution time to a test. */
    private static Collection<Map<String, Object>> entries(TestRecord test) {
        var entries = new TreeMap<String, Map<String, Object>>();
        Function<String, Map<String, Object>> entry = method -> entries.computeIfAbsent(
                method,
                key -> Json.of(
                        "name",
                        test.name() + (key.isEmpty() ? "" : ":" + key),
                        "execution_status",
                        key.isEmpty() ? status(test.verdict().name()) : 0));
        test.metrics().samples().forEach((metric, samples) -> {
            Measure measure = Measure.of(metric);
            if (METRICS.containsKey(measure.base())) {
                entry.apply(measure.method())
                        .put(METRICS.get(measure.base()), samples.size() == 1 ? samples.get(0) : samples);
            }
        });
        test.metrics().labels().forEach((label, value) -> {
            int dot = label.lastIndexOf('.');
            String method = label.substring(0, Math.max(0, dot));
            if (label.substring(dot + 1).equals("hash")) {
                // LNT's column holds 32 characters.
                entry.apply(method).put("hash", value.substring(0, Math.min(32, value.length())));
            } else if (label.endsWith(".status") && !value.equals(Verdict.UNSUPPORTED.name())) {
                entry.apply(method).put("execution_status", status(value));
            }
        });
        boolean failureIsHidden = test.verdict().isFailure()
                && entries.values().stream().noneMatch(each -> Objects.equals(each.get("execution_status"), 1));
        if (failureIsHidden || (entries.isEmpty() && test.verdict() != Verdict.UNSUPPORTED)) {
            entry.apply("").put("execution_status", status(test.verdict().name()));
        }
        return entries.values();
    }

    private static int status(String verdict) {
        return switch (verdict) {
            case "PASS", "FLAKYPASS", "UNSUPPORTED" -> 0;
            case "XFAIL" -> 2;
            default -> 1;
        };
    }
}
