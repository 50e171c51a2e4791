package dev.runline.reports.history;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.Run;
import java.util.TreeMap;

/** Inserts a run's rows, inside its caller's transaction. */
record RunWriter(Database database, Names tests, Names metrics) {
    long insert(Run run, long machine, String digest) {
        database.update(
                "INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, '')",
                machine,
                run.commit(),
                digest,
                run.start().toEpochMilli(),
                run.end().toEpochMilli(),
                run.tests().size(),
                run.failures().size(),
                run.trouble().orElse(""),
                Json.compact(run.suites()),
                Json.compact(run.facts()));
        long id = database.number("SELECT last_insert_rowid()").orElseThrow();
        var inOrder = new TreeMap<Long, TestRecord>();
        run.tests().forEach(test -> inOrder.put(tests.add(test.name().toString()), test));
        inOrder.forEach((test, result) -> {
            database.update(
                    "INSERT INTO results VALUES (?, ?, ?, ?, ?)",
                    id,
                    test,
                    result.verdict().name(),
                    result.elapsed().toNanos(),
                    Measurements.encode(result.metrics(), metrics));
            if (!result.output().isEmpty()) {
                database.update("INSERT INTO transcripts VALUES (?, ?, ?)", id, test, Utf8.printable(result.output()));
            }
        });
        for (int i = 0; i < run.steps().size(); i++) {
            NightlyStep step = run.steps().get(i);
            database.update(
                    "INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?)",
                    id,
                    i,
                    step.name(),
                    step.status().name(),
                    step.elapsed().toMillis(),
                    Utf8.printable(step.log()));
        }
        for (int i = 0; i < run.commits().size(); i++) {
            Commit commit = run.commits().get(i);
            database.update(
                    "INSERT INTO commits VALUES (?, ?, ?, ?, ?)",
                    id,
                    i,
                    commit.id(),
                    Utf8.printable(commit.author()),
                    Utf8.printable(commit.subject()));
        }
        return id;
    }
}
