package dev.runline.reports.paired;

import dev.runline.harness.program.trial.Snapshot;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What the nightly remembers of one program by one method.
 *
 * @param run the name of the last run in which it passed
 * @param last its build in that run
 * @param older the first build since its last alarm, against which small changes add up
 */
record Baseline(String run, Instant seen, Optional<Snapshot> last, Optional<Older> older, Map<String, Size> sizes) {
    record Older(String run, Snapshot build) {}

    /** A size in the last good run, and the first since its last alarm with the run of that. */
    record Size(double last, double older, String run) {}

    Baseline keeping(Optional<Snapshot> otherLast, Optional<Older> otherOlder) {
        return new Baseline(run, seen, otherLast, otherOlder, sizes);
    }

    Map<String, Object> toJson() {
        var sized = new TreeMap<String, Object>();
        sizes.forEach((metric, size) -> sized.put(metric, Json.members(size)));
        Map<String, Object> json = Json.of("run", run, "seen", seen.getEpochSecond(), "sizes", sized);
        last.ifPresent(build -> json.put("last", build.toJson()));
        older.ifPresent(kept -> json.putAll(Json.of("older", kept.build().toJson(), "older_run", kept.run())));
        return json;
    }

    /** Throws {@link IllegalArgumentException} with the cause. */
    static Baseline of(JsonNode json) {
        var sizes = new TreeMap<String, Size>();
        json.get("sizes")
                .members()
                .forEach((metric, size) -> sizes.put(
                        metric,
                        new Size(
                                number(size.get("last")),
                                number(size.get("older")),
                                size.get("run").requiredText())));
        return new Baseline(
                json.get("run").requiredText(),
                Instant.EPOCH.plusMillis((long) (1000 * number(json.get("seen")))),
                json.has("last") ? Optional.of(Snapshot.of(json.get("last"))) : Optional.empty(),
                json.has("older")
                        ? Optional.of(new Older(json.get("older_run").requiredText(), Snapshot.of(json.get("older"))))
                        : Optional.empty(),
                sizes);
    }

    private static double number(JsonNode json) {
        return Double.parseDouble(json.requiredText());
    }
}
