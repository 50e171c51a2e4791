package dev.runline.reports.history;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.Revisions;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.RunDocument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The history's file, open for one thread. Any number of threads and processes may each have it open. */
public final class History implements AutoCloseable {
    public static final String FILE_NAME = "history.db";

    private static final String RUNS =
            "SELECT r.*, m.name AS machine_name FROM runs r JOIN machines m ON m.id = r.machine WHERE ";

    private final Database database;
    private final Names machines;
    private final Names tests;
    private final Names metrics;

    /** What to do with another run of a machine and commit that are already there. The names are LNT's. */
    public enum Repeat {
        APPEND,
        REPLACE,
        REJECT
    }

    /** The stored run, which is not new if the very same one was there already. */
    public record Receipt(StoredRun run, boolean isNew) {}

    History(Database database) {
        this.database = database;
        machines = new Names(database, "machines");
        tests = new Names(database, "tests");
        metrics = new Names(database, "metrics");
    }

    /** Makes the file if it is missing. */
    public static History open(Path file) {
        try {
            Path folder = requireNonNull(file.toAbsolutePath().getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (IOException e) {
            throw BadInputException.in(file, "make the history's folder", e);
        }
        var database = new Database(file);
        try {
            Schema.migrate(database, Schema.MIGRATIONS);
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
        return new History(database);
    }

    public Receipt store(Run run) {
        return store(run, Repeat.APPEND);
    }

    /** Stores the run whole or not at all. Throws {@link IllegalArgumentException} for a repeat that is rejected. */
    public Receipt store(Run run, Repeat repeat) {
        String digest = RunDocument.digest(run);
        try {
            return database.transaction(() -> {
                long machine = machines.add(run.machine());
                List<StoredRun> earlier = select("r.machine = ? AND commit_id = ?", machine, run.commit());
                for (StoredRun other : earlier) {
                    if (other.digest().equals(digest)) {
                        return new Receipt(other, false);
                    }
                }
                if (repeat == Repeat.REJECT && !earlier.isEmpty()) {
                    throw new IllegalArgumentException("the machine already has a run of '" + run.commit() + "'");
                } else if (repeat == Repeat.REPLACE) {
                    earlier.forEach(other -> database.update("DELETE FROM runs WHERE id = ?", other.id()));
                }
                long id = new RunWriter(database, tests, metrics).insert(run, machine, digest);
                return new Receipt(run(id).orElseThrow(), true);
            });
        } catch (RuntimeException e) {
            List.of(machines, tests, metrics).forEach(Names::forget);
            throw e;
        }
    }

    /** Those that have a run, by name. */
    public List<String> machines() {
        return database.list(
                "SELECT name FROM machines WHERE id IN (SELECT machine FROM runs) ORDER BY name",
                row -> row.getString(1));
    }

    public List<StoredRun> runs(String machine) {
        return machines.find(machine).map(this::runs).orElse(List.of());
    }

    /** Oldest first: by revision where every commit is a number, as LNT's are, and otherwise by start. */
    public List<StoredRun> runs(long machineId) {
        List<StoredRun> runs = select("r.machine = ? ORDER BY start_ms, r.id", machineId);
        if (runs.stream().allMatch(run -> Revisions.isNumber(run.commit()))) {
            runs.sort(Comparator.comparing(StoredRun::commit, Revisions::compare));
        }
        return runs;
    }

    public Optional<StoredRun> run(long id) {
        return select("r.id = ?", id).stream().findFirst();
    }

    /** The newest run of the machine that was last heard from. */
    public Optional<StoredRun> latest() {
        return database.number("SELECT machine FROM runs ORDER BY start_ms DESC, id DESC LIMIT 1")
                .map(this::runs)
                .map(runs -> runs.get(runs.size() - 1));
    }

    public Run load(StoredRun run) {
        var outputs = new HashMap<Long, String>();
        database.each(
                "SELECT test, output FROM transcripts WHERE run = ?",
                row -> outputs.put(row.getLong(1), row.getString(2)),
                run.id());
        List<TestRecord> records = database.list(
                "SELECT test, verdict, elapsed_ns, measurements FROM results WHERE run = ?",
                row -> new TestRecord(
                        TestName.parse(tests.name(row.getLong(1))),
                        Verdict.valueOf(row.getString(2)),
                        Duration.ofNanos(row.getLong(3)),
                        outputs.getOrDefault(row.getLong(1), ""),
                        Measurements.decode(row.getBytes(4), metrics)),
                run.id());
        List<NightlyStep> steps = database.list(
                "SELECT name, status, elapsed_ms, log FROM steps WHERE run = ? ORDER BY position",
                row -> new NightlyStep(
                        row.getString(1),
                        NightlyStep.Status.valueOf(row.getString(2)),
                        Duration.ofMillis(row.getLong(3)),
                        row.getString(4)),
                run.id());
        return new Run(run.machine(), run.commit(), run.start(), run.end(), run.facts(), steps, commits(run), records);
    }

    public List<Commit> commits(StoredRun run) {
        return database.list(
                "SELECT id, author, subject FROM commits WHERE run = ? ORDER BY position",
                row -> new Commit(row.getString(1), row.getString(2), row.getString(3)),
                run.id());
    }

    public Triage triage() {
        return new Triage(database);
    }

    public Optional<Long> testId(TestName name) {
        return tests.find(name.toString());
    }

    /** The number of the last test; numbers start at 1. */
    public long lastTestId() {
        return database.number("SELECT coalesce(max(id), 0) FROM tests").orElseThrow();
    }

    public Timeline timeline(List<StoredRun> runs) {
        return timeline(runs, 0, Long.MAX_VALUE);
    }

    /** Only the tests whose numbers lie in a range, ends included. */
    public Timeline timeline(List<StoredRun> runs, long firstTest, long lastTest) {
        var tracks = new HashMap<Long, Track>();
        for (int i = 0; i < runs.size(); i++) {
            int place = i;
            database.each(
                    "SELECT test, verdict, measurements FROM results WHERE run = ? AND test BETWEEN ? AND ?",
                    row -> {
                        Track track = tracks.computeIfAbsent(
                                row.getLong(1), id -> new Track(id, TestName.parse(tests.name(id)), runs.size()));
                        Measurements.decode(
                                row.getBytes(3), metrics, track.at(place, Verdict.valueOf(row.getString(2))));
                    },
                    runs.get(i).id(),
                    firstTest,
                    lastTest);
        }
        var byName = new TreeMap<TestName, Track>();
        tracks.values().forEach(track -> byName.put(track.name(), track));
        return new Timeline(List.copyOf(runs), byName);
    }

    /** Every test, a batch at a time, so that a long history fits in little memory. */
    public void inBatches(List<StoredRun> runs, Consumer<Timeline> action) {
        long batch = Math.max(1, 50_000 / Math.max(1, runs.size()));
        long last = lastTestId();
        for (long first = 1; first <= last; first += batch) {
            action.accept(timeline(runs, first, first + batch - 1));
        }
    }

    private List<StoredRun> select(String condition, Object... arguments) {
        return database.list(RUNS + condition, History::stored, arguments);
    }

    private static StoredRun stored(ResultSet row) throws SQLException {
        return new StoredRun(
                row.getLong("id"),
                row.getLong("machine"),
                row.getString("machine_name"),
                row.getString("commit_id"),
                row.getString("digest"),
                Instant.ofEpochMilli(row.getLong("start_ms")),
                Instant.ofEpochMilli(row.getLong("end_ms")),
                row.getInt("tests"),
                row.getInt("failures"),
                row.getString("trouble"),
                row.getString("alarm"),
                JsonText.parse(row.getBytes("suites")).texts().stream()
                        .map(Object::toString)
                        .toList(),
                JsonText.parse(row.getBytes("facts")).memberTexts());
    }

    @Override
    public void close() {
        database.close();
    }
}
