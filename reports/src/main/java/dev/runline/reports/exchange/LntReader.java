package dev.runline.reports.exchange;

import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Revisions;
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
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** LNT's reports. Format 1, and 0 before it, has an entry for each test and metric; format 2 one for each test. */
public final class LntReader {
    /** The fact that names the report's LNT suite, unless that is {@code nts}. */
    public static final String SUITE = "lnt_suite";

    /** The fact that names the field from which the commit was taken, unless that is a usual one. */
    public static final String CUSTOM_ORDER = "lnt_order_field";

    static final String ORDER = "llvm_project_revision";

    private static final String NTS = "nts";
    private static final List<String> USUAL_ORDERS = List.of(ORDER, "run_order", "revision", "git_revision", "commit");
    private static final Pattern ORDER_NAME =
            Pattern.compile("(?i)revision|commit|order|change_?list|build_?(id|num)|(^|_)(rev|sha)($|_)");
    private static final Set<String> SERVERS_FIELDS =
            Set.of("id", "order_id", "machine_id", "order_by", "imported_from", "__report_version__");

    private static final Map<String, String> OLD_SUFFIXES = Map.of(
            "exec", "execution_time",
            "compile", "compile_time",
            "mem", "mem_bytes",
            "size", "size_bytes",
            "user", "user_time",
            "sys", "sys_time",
            "wall", "wall_time");

    private LntReader() {}

    /** Whether the run is from an LNT report in which no field was found to be the order. */
    public static boolean lacksOrder(Run run) {
        return run.commit().isEmpty() && run.facts().containsKey("start_time");
    }

    static boolean recognizes(JsonNode top) {
        return Stream.of("format_version", "machine", "Machine", "Run", "Tests").anyMatch(top::has);
    }

    static Run read(JsonNode top) {
        String version = top.has("format_version") ? top.get("format_version").requiredText() : "2";
        if (!Set.of("0", "1", "2").contains(version)) {
            throw new IllegalArgumentException("LNT's format " + version + " is unknown; runline reads 1 and 2");
        } else if (top.has("Machine") || top.has("Run") || top.has("Tests")) {
            return formatOne(top);
        } else if (top.has(LntWriter.WHOLE_RUN)
                && top.get(LntWriter.WHOLE_RUN).get(LntWriter.COVERS).text().equals(LntWriter.digest(top))) {
            // Once someone has edited LNT's part, the copy beside it is stale and the edit is what they mean.
            return RunDocument.read(top.get(LntWriter.WHOLE_RUN));
        }
        JsonNode machine = top.get("machine").requiredObject();
        List<TestRecord> tests = top.get("tests").requiredList().stream()
                .map(test -> test(test.requiredObject().get("name").requiredText(), test.members()))
                .toList();
        Map<String, String> machineFacts = machine.memberTexts();
        machineFacts.remove("name");
        return run(
                top.get("schema").string().orElse(NTS),
                machine.get("name").requiredText(),
                machineFacts,
                top.get("run").requiredObject().memberTexts(),
                tests);
    }

    private static Run formatOne(JsonNode top) {
        JsonNode machine = top.get("Machine").requiredObject();
        JsonNode run = top.get("Run").requiredObject();
        Map<String, String> facts = run.get("Info").memberTexts();
        run.get("Start Time").string().ifPresent(time -> facts.put("start_time", time));
        run.get("End Time").string().ifPresent(time -> facts.put("end_time", time));
        String suite = facts.getOrDefault("tag", NTS);
        String tag = suite + ".";
        var tests = new ArrayList<TestRecord>();
        for (JsonNode test : top.get("Tests").requiredList()) {
            String name = test.requiredObject().get("Name").requiredText();
            name = name.startsWith(tag) ? name.substring(tag.length()) : name;
            boolean isStatus = name.endsWith(".status");
            name = isStatus ? name.substring(0, name.lastIndexOf('.')) : name;
            int dot = name.lastIndexOf('.');
            if (dot <= 0) {
                throw new IllegalArgumentException(test.place() + ".Name must end in a metric, such as .exec");
            }
            String suffix = name.substring(dot + 1);
            test.get("Data").requiredList();
            tests.add(test(
                    name.substring(0, dot),
                    Map.of(
                            isStatus ? suffix + "_status" : OLD_SUFFIXES.getOrDefault(suffix, suffix),
                            test.get("Data"))));
        }
        return run(
                suite, machine.get("Name").requiredText(), machine.get("Info").memberTexts(), facts, tests);
    }

    private static Run run(
            String suite,
            String machine,
            Map<String, String> machineFacts,
            Map<String, String> facts,
            List<TestRecord> tests) {
        List<String> order = orderFields(facts);
        String commit = order.stream().map(facts::get).collect(Collectors.joining("."));
        if (!USUAL_ORDERS.containsAll(order)) {
            facts.put(CUSTOM_ORDER, String.join(",", order));
        }
        if (!suite.equals(NTS)) {
            facts.put(SUITE, suite);
        }
        Instant start = facts.containsKey("start_time") ? Times.parse(facts.get("start_time")) : Instant.now();
        Instant end = facts.containsKey("end_time") ? Times.parse(facts.get("end_time")) : start;
        machineFacts.forEach(facts::putIfAbsent);
        facts.keySet().removeAll(SERVERS_FIELDS);
        return new Run(machine, commit, start, end, facts, List.of(), List.of(), tests);
    }

    /** Only a report that a server gave out says which fields are the order. Otherwise that is in the suite's schema. */
    private static List<String> orderFields(Map<String, String> facts) {
        List<String> declared = List.of(facts.getOrDefault("order_by", "").split(",", -1));
        if (facts.keySet().containsAll(declared)) {
            return declared;
        }
        List<String> others = facts.keySet().stream()
                .filter(key -> !SERVERS_FIELDS.contains(key)
                        && !Set.of("start_time", "end_time", "tag").contains(key))
                .filter(key -> facts.getOrDefault(key, "").chars().anyMatch(Character::isDigit))
                .toList();
        List<String> named = others.stream().filter(ORDER_NAME.asPredicate()).toList();
        List<String> numbered = named.stream()
                .filter(key -> Revisions.isNumber(facts.getOrDefault(key, "")))
                .toList();
        return Stream.of(
                        USUAL_ORDERS.stream()
                                .filter(facts::containsKey)
                                .limit(1)
                                .toList(),
                        numbered,
                        named,
                        others)
                .filter(candidates -> candidates.size() == 1)
                .findFirst()
                .orElse(List.of());
    }

    private static TestRecord test(String name, Map<String, JsonNode> fields) {
        var metrics = new Metrics(new TreeMap<>(), new TreeMap<>());
        Verdict verdict = Verdict.PASS;
        var output = new StringBuilder();
        for (var field : fields.entrySet()) {
            String key = field.getKey();
            List<JsonNode> values = field.getValue().items().stream()
                    .filter(value -> !value.isNull())
                    .toList();
            if (values.isEmpty() || Set.of("name", "id", "profile").contains(key) || key.endsWith("_id")) {
                continue;
            }
            if (key.equals("hash")) {
                metrics.labels()
                        .put(
                                key,
                                values.stream()
                                        .map(JsonNode::requiredText)
                                        .distinct()
                                        .sorted()
                                        .collect(Collectors.joining(",")));
            } else if (!key.endsWith("_status")) {
                List<Double> samples = numbers(values, field.getValue().place());
                if (!samples.isEmpty()) {
                    metrics.samples().put(key, samples);
                }
            } else if (!key.equals("hash_status")) {
                // LNT's codes: 0 passed, 1 failed, 2 failed as expected.
                for (double status : numbers(values, field.getValue().place())) {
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

    private static List<Double> numbers(List<JsonNode> values, String place) {
        try {
            return values.stream()
                    .map(value -> value.number().orElseGet(() -> Double.parseDouble(value.text())))
                    .filter(Double::isFinite)
                    .toList();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(place + " must be a number or a list of numbers", e);
        }
    }
}
