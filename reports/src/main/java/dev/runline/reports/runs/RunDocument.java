package dev.runline.reports.runs;

import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;

/** A whole run as JSON, with nothing lost. */
public final class RunDocument {
    /** Raised when a reader of an earlier version could misread a document. */
    private static final int VERSION = 1;

    private RunDocument() {}

    public static Map<String, Object> write(Run run) {
        Map<String, Object> document = Json.of("version", VERSION, "start", run.start(), "end", run.end());
        document.putAll(content(run));
        return document;
    }

    /** What tells one run from another. The start is left out, since a file without one gets the time of its import. */
    public static String digest(Run run) {
        return Json.digest(content(run));
    }

    public static Run read(Map<?, ?> document) {
        if (!(document.get("version") instanceof Number version) || version.doubleValue() > VERSION) {
            throw new IllegalArgumentException("written by a newer runline; upgrade to read it");
        }
        var steps = new ArrayList<NightlyStep>();
        for (Object item : Json.list(document.get("steps"), "'steps'")) {
            Map<?, ?> step = Json.object(item, "a step");
            steps.add(new NightlyStep(
                    text(step, "name"),
                    status(text(step, "status")),
                    Duration.ofMillis(step.get("milliseconds") instanceof Number time ? time.longValue() : 0),
                    text(step, "log")));
        }
        var commits = new ArrayList<Commit>();
        for (Object item : Json.list(document.get("commits"), "'commits'")) {
            Map<?, ?> commit = Json.object(item, "a commit");
            commits.add(new Commit(text(commit, "id"), text(commit, "author"), text(commit, "subject")));
        }
        return new Run(
                text(document, "machine"),
                text(document, "commit"),
                Times.parse(text(document, "start")),
                Times.parse(text(document, "end")),
                Json.strings(Json.object(document.get("facts"), "'facts'")),
                steps,
                commits,
                ResultFile.of(document).tests());
    }

    private static Map<String, Object> content(Run run) {
        return Json.of(
                "machine", run.machine(),
                "commit", run.commit(),
                "facts", run.facts(),
                "steps", run.steps().stream().map(RunDocument::step).toList(),
                "commits", run.commits().stream().map(RunDocument::commit).toList(),
                "tests", run.tests().stream().map(RunDocument::test).toList());
    }

    private static Object step(NightlyStep step) {
        return Json.of(
                "name",
                step.name(),
                "status",
                step.status(),
                "milliseconds",
                step.elapsed().toMillis(),
                "log",
                step.log());
    }

    public static Object commit(Commit commit) {
        return Json.of("id", commit.id(), "author", commit.author(), "subject", commit.subject());
    }

    private static Object test(TestRecord test) {
        return Json.of(
                "name", test.name(),
                "code", test.verdict(),
                "elapsed", test.elapsed().toNanos() / 1e9,
                "output", test.output(),
                "metrics", test.metrics().labels(),
                "samples", test.metrics().samples());
    }

    private static NightlyStep.Status status(String name) {
        return Arrays.stream(NightlyStep.Status.values())
                .filter(status -> status.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("a step has the unknown status '" + name + "'"));
    }

    private static String text(Map<?, ?> object, String key) {
        return Json.string(object.get(key), "'" + key + "'");
    }
}
