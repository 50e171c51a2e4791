package dev.runline.reports.history;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.reduce.Reduction;
import dev.runline.reports.runs.Cause;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What became known of a run after it was stored: its failures' culprits, reduced tests and notes. */
public final class Triage {
    private final Database database;

    Triage(Database database) {
        this.database = database;
    }

    public void store(StoredRun run, List<Cause> causes) {
        database.transaction(() -> {
            for (Cause cause : causes) {
                String commits =
                        Json.compact(cause.commits().stream().map(Json::members).toList());
                cause.reasons()
                        .forEach((test, reason) -> database.update(
                                "INSERT OR REPLACE INTO culprits VALUES (?, ?, ?, ?, ?)",
                                run.id(),
                                Utf8.printable(test),
                                cause.status().name(),
                                Utf8.printable(reason),
                                commits));
            }
            return causes;
        });
    }

    /** So that lists of runs give it the colour that its own page has. */
    public void setAlarm(StoredRun run, String alarm) {
        if (!alarm.equals(run.alarm())) {
            database.update("UPDATE runs SET alarm = ? WHERE id = ?", alarm, run.id());
        }
    }

    /** What the bisection of that run found for a test, or for "build". */
    public Optional<Cause> cause(StoredRun run, String test) {
        return database
                .list(
                        "SELECT status, reason, commits FROM culprits WHERE run = ? AND test = ?",
                        row -> new Cause(
                                Culprit.Status.valueOf(row.getString(1)),
                                JsonText.parse(row.getBytes(3)).items().stream()
                                        .map(commit -> new Commit(
                                                commit.get("id").text(),
                                                commit.get("author").text(),
                                                commit.get("subject").text()))
                                        .toList(),
                                Map.of(test, row.getString(2))),
                        run.id(),
                        Utf8.printable(test))
                .stream()
                .findFirst();
    }

    /** Replaces an earlier one. {@code test} is the name of one of the run's results. */
    public void store(StoredRun run, String test, Reduction reduction) {
        var facts = new LinkedHashMap<String, String>();
        reduction.facts().forEach((name, value) -> facts.put(name, Utf8.printable(value)));
        database.update(
                "INSERT OR REPLACE INTO reductions VALUES (?, (SELECT id FROM tests WHERE name = ?), ?, ?, ?, ?, ?)",
                run.id(),
                Utf8.printable(test),
                Utf8.printable(reduction.suffix()),
                Json.compact(facts),
                Json.compact(reduction.notes().stream().map(Utf8::printable).toList()),
                reduction.complete(),
                Utf8.encode(reduction.test()));
    }

    /** By the name of the test that failed. */
    public Map<String, ReducedTest> reductions(StoredRun run) {
        var found = new TreeMap<String, ReducedTest>();
        database.each(
                "SELECT name, test, suffix, facts, notes, complete FROM reductions JOIN tests ON id = test WHERE run = ?",
                row -> {
                    var facts = new LinkedHashMap<String, String>();
                    JsonText.parse(row.getBytes(4)).members().forEach((name, value) -> facts.put(name, value.text()));
                    found.put(
                            row.getString(1),
                            new ReducedTest(
                                    run.id(),
                                    row.getLong(2),
                                    row.getString(3),
                                    facts,
                                    JsonText.parse(row.getBytes(5)).texts(),
                                    row.getBoolean(6)));
                },
                run.id());
        return found;
    }

    /** {@link Utf8#encode} gives its bytes as they were. */
    public String text(ReducedTest reduced) {
        return database.list(
                        "SELECT content FROM reductions WHERE run = ? AND test = ?",
                        row -> Utf8.decode(row.getBytes(1)),
                        reduced.run(),
                        reduced.test())
                .get(0);
    }

    /** A note belongs to the run in which a test began to fail or got worse, or in which a suite was last seen. */
    public void acknowledge(StoredRun run, String name, String note) {
        database.update(
                "INSERT OR REPLACE INTO notes VALUES (?, ?, ?)", run.id(), Utf8.printable(name), Utf8.printable(note));
    }

    public Optional<String> note(StoredRun run, String name) {
        return database
                .list(
                        "SELECT note FROM notes WHERE run = ? AND name = ?",
                        row -> row.getString(1),
                        run.id(),
                        Utf8.printable(name))
                .stream()
                .findFirst();
    }

    /** Changes whenever something is added for one of the machine's runs up to this one. */
    public String digest(StoredRun run) {
        return Json.digest(database.list(
                """
                SELECT run || name || note FROM notes JOIN runs ON id = run WHERE machine = ?1 AND start_ms <= ?2
                UNION ALL SELECT run || count(*) FROM culprits JOIN runs ON id = run WHERE machine = ?1 AND start_ms <= ?2
                GROUP BY run
                UNION ALL SELECT run || ' ' || test || reductions.facts || complete || length(content)
                FROM reductions JOIN runs ON id = run WHERE machine = ?1 AND start_ms <= ?2
                ORDER BY 1""", row -> row.getString(1), run.machineId(), run.start().toEpochMilli()));
    }

    /** Empty if the run does not have the test. */
    public Optional<Verdict> verdict(StoredRun run, long test) {
        return database
                .list(
                        "SELECT verdict FROM results WHERE run = ? AND test = ?",
                        row -> Verdict.valueOf(row.getString(1)),
                        run.id(),
                        test)
                .stream()
                .findFirst();
    }
}
