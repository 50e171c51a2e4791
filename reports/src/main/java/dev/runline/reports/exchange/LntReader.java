package dev.runline.reports.exchange;

import dev.runline.harness.run.Metrics;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.settings.JsonValues;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Json;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.RunDocument;
import dev.runline.reports.runs.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** LNT's reports. Format 1, and 0 before it, has an entry for each test and metric; format 2 one for each test. */
final class LntReader {
    static final String ORDER = "llvm_project_revision";

    private static final Map<String, String> OLD_SUFFIXES = Map.of(
            "exec", "execution_time",
            "compile", "compile_time",
            "mem", "mem_bytes",
            "size", "size_bytes",
            "user", "user_time",
            "sys", "sys_time",
            "wall", "wall_time");

    private LntReader() {}

    static boolean recognizes(Map<?, ?> top) {
        return Stream.of("format_version", "machine", "Machine", "Run", "Tests").anyMatch(top::containsKey);
    }

    static Run read(Map<?, ?> top) {
        String version =
                top.containsKey("format_version") ? Json.string(top.get("format_version"), "'format_version'") : "2";
        if (!Set.of("0", "1", "2").contains(version)) {
            throw new IllegalArgumentException("LNT's format " + version + " is unknown; runline reads 1 and 2");
        } else if (top.containsKey("Machine") || top.containsKey("Run") || top.containsKey("Tests")) {
            return formatOne(top);
        } else if (top.get(LntWriter.WHOLE_RUN) instanceof Map<?, ?> whole
                && LntWriter.digest(top).equals(whole.get(LntWriter.COVERS))) {
            // Once someone has edited LNT's part, the copy beside it is stale and the edit is what they mean.
            return RunDocument.read(whole);
        }
        Map<?, ?> machine = Json.object(top.get("machine"), "'machine'");
        var tests = new ArrayList<TestRecord>();
        for (Object entry : Json.list(top.get("tests"), "'tests'")) {
            String place = "tests[" + tests.size() + "]";
            Map<?, ?> test = Json.object(entry, place);
            tests.add(test(Json.string(test.get("name"), place + ".name"), test, place));
        }
        Map<String, String> machineFacts = Json.strings(machine);
        machineFacts.remove("name");
        return run(
                Json.string(machine.get("name"), "machine.name"),
                machineFacts,
                Json.strings(Json.object(top.get("run"), "'run'")),
                tests);
    }

    private static Run formatOne(Map<?, ?> top) {
        Map<?, ?> machine = Json.object(top.get("Machine"), "'Machine'");
        Map<?, ?> run = Json.object(top.get("Run"), "'Run'");
        Map<String, String> facts = info(run);
        Map.of("Start Time", "start_time", "End Time", "end_time").forEach((old, key) -> {
            if (run.get(old) instanceof String time) {
                facts.put(key, time);
            }
        });
        String tag = facts.getOrDefault("tag", "nts") + ".";
        var tests = new ArrayList<TestRecord>();
        for (Object entry : Json.list(top.get("Tests"), "'Tests'")) {
            String place = "Tests[" + tests.size() + "]";
            Map<?, ?> test = Json.object(entry, place);
            String name = Json.string(test.get("Name"), place + ".Name");
            name = name.startsWith(tag) ? name.substring(tag.length()) : name;
            boolean isStatus = name.endsWith(".status");
            name = isStatus ? name.substring(0, name.lastIndexOf('.')) : name;
            int dot = name.lastIndexOf('.');
            if (dot <= 0) {
                throw new IllegalArgumentException(place + ".Name must end in a metric, such as .exec");
            }
            String suffix = name.substring(dot + 1);
            String metric = isStatus ? suffix + "_status" : OLD_SUFFIXES.getOrDefault(suffix, suffix);
            tests.add(
                    test(name.substring(0, dot), Map.of(metric, Json.list(test.get("Data"), place + ".Data")), place));
        }
        return run(Json.string(machine.get("Name"), "Machine.Name"), info(machine), facts, tests);
    }

    private static Map<String, String> info(Map<?, ?> section) {
        return section.get("Info") instanceof Map<?, ?> info ? Json.strings(info) : new TreeMap<>();
    }

    private static Run run(
            String machine, Map<String, String> machineFacts, Map<String, String> facts, List<TestRecord> tests) {
        String commit = Stream.of(facts.get("order_by"), ORDER, "run_order", "revision", "git_revision", "commit")
                .filter(key -> key != null && facts.containsKey(key))
                .findFirst()
                .map(facts::get)
                .orElse("");
        Instant start = facts.containsKey("start_time") ? Times.parse(facts.get("start_time")) : Instant.now();
        Instant end = facts.containsKey("end_time") ? Times.parse(facts.get("end_time")) : start;
        machineFacts.forEach(facts::putIfAbsent);
        facts.keySet()
                .removeAll(Set.of("id", "order_id", "machine_id", "order_by", "imported_from", "__report_version__"));
        return new Run(machine, commit, start, end, facts, List.of(), List.of(), tests);
    }

    private static TestRecord test(String name, Map<?, ?> fields, String place) {
        var metrics = new Metrics(new TreeMap<>(), new TreeMap<>());
        Verdict verdict = Verdict.PASS;
        var output = new StringBuilder();
        for (var field : fields.entrySet()) {
            String key = field.getKey().toString();
            List<?> values = (field.getValue() instanceof List<?> list ? list : List.of(field.getValue()))
                    .stream().filter(value -> !JsonValues.NULL.equals(value)).toList();
            if (values.isEmpty() || Set.of("name", "id", "profile").contains(key) || key.endsWith("_id")) {
                continue;
            }
            if (key.equals("hash")) {
                metrics.labels()
                        .put(
                                key,
                                values.stream()
                                        .map(value -> Json.string(value, place + ".hash"))
                                        .distinct()
                                        .sorted()
                                        .collect(Collectors.joining(",")));
            } else if (!key.endsWith("_status")) {
                List<Double> samples = numbers(values, place + "." + key);
                if (!samples.isEmpty()) {
                    metrics.samples().put(key, samples);
                }
            } else if (!key.equals("hash_status")) {
                // LNT's codes: 0 passed, 1 failed, 2 failed as expected.
                for (double status : numbers(values, place + "." + key)) {
                    if (status == 2 && verdict == Verdict.PASS) {
                        verdict = Verdict.XFAIL;
                    } else if (status != 0 && status != 2) {
                        verdict = Verdict.FAIL;
                        output.append("The report has a failing ").append(key).append(".\n");
                    }
                }
            }
        }
        return new TestRecord(TestName.parse(name), verdict, Duration.ZERO, output.toString(), metrics);
    }

    private static List<Double> numbers(List<?> values, String place) {
        try {
            return values.stream()
                    .map(value -> value instanceof Number number
                            ? number.doubleValue()
                            : Double.parseDouble(value.toString()))
                    .filter(Double::isFinite)
                    .toList();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(place + " must be a number or a list of numbers", e);
        }
    }
}
