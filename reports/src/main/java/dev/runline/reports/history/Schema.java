package dev.runline.reports.history;

import dev.runline.harness.support.text.BadInputException;
import java.util.List;

/** The tables, as the migrations that make them. A released migration is never edited: add another. */
final class Schema {
    /** "RUNL", in the file's header. */
    private static final long APPLICATION = 0x52554e4c;

    /** The statements at index n lead from version n to version n + 1. */
    static final List<List<String>> MIGRATIONS = List.of(
            List.of(
                    "CREATE TABLE machines (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE)",
                    "CREATE TABLE tests (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE)",
                    "CREATE TABLE metrics (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE)",
                    """
            CREATE TABLE runs (
              id INTEGER PRIMARY KEY AUTOINCREMENT,
              machine INTEGER NOT NULL REFERENCES machines,
              commit_id TEXT NOT NULL,
              digest TEXT NOT NULL,
              start_ms INTEGER NOT NULL,
              end_ms INTEGER NOT NULL,
              tests INTEGER NOT NULL,
              failures INTEGER NOT NULL,
              trouble TEXT NOT NULL,
              suites TEXT NOT NULL,
              facts TEXT NOT NULL,
              UNIQUE (machine, commit_id, digest))""",
                    """
            CREATE TABLE results (
              run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
              test INTEGER NOT NULL REFERENCES tests,
              verdict TEXT NOT NULL,
              elapsed_ns INTEGER NOT NULL,
              measurements BLOB,
              PRIMARY KEY (run, test)) WITHOUT ROWID""",
                    """
            CREATE TABLE transcripts (
              run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
              test INTEGER NOT NULL REFERENCES tests,
              output TEXT NOT NULL,
              PRIMARY KEY (run, test))""",
                    """
            CREATE TABLE steps (
              run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
              position INTEGER NOT NULL,
              name TEXT NOT NULL,
              status TEXT NOT NULL,
              elapsed_ms INTEGER NOT NULL,
              log TEXT NOT NULL,
              PRIMARY KEY (run, position))""",
                    """
            CREATE TABLE commits (
              run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
              position INTEGER NOT NULL,
              id TEXT NOT NULL,
              author TEXT NOT NULL,
              subject TEXT NOT NULL,
                PRIMARY KEY (run, position))"""),
            List.of("""
            CREATE TABLE culprits (
                run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
                test TEXT NOT NULL,
                status TEXT NOT NULL,
                reason TEXT NOT NULL,
                commits TEXT NOT NULL,
                PRIMARY KEY (run, test))""", """
            CREATE TABLE notes (
                run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
                name TEXT NOT NULL,
                note TEXT NOT NULL,
                PRIMARY KEY (run, name))""", "ALTER TABLE runs ADD COLUMN alarm TEXT NOT NULL DEFAULT ''"),
            List.of("""
            CREATE TABLE reductions (
                run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
                test INTEGER NOT NULL REFERENCES tests,
                suffix TEXT NOT NULL,
                facts TEXT NOT NULL,
                notes TEXT NOT NULL,
                complete INTEGER NOT NULL,
                content BLOB NOT NULL,
                PRIMARY KEY (run, test))"""));

    private Schema() {}

    /** Brings the file up to date in one transaction. A file that is newer, or not ours, is not written to. */
    static void migrate(Database database, List<List<String>> migrations) {
        int found = version(database, migrations.size());
        if (found == migrations.size()) {
            return;
        } else if (found == 0) {
            // A program's samples must fit a page with room to spare, or each row spills onto a page of its own.
            database.update("PRAGMA page_size = 16384");
        }
        database.transaction(() -> {
            // Another process may have migrated while this one waited for the lock.
            int version = version(database, migrations.size());
            migrations.subList(version, migrations.size()).forEach(step -> step.forEach(database::update));
            database.update("PRAGMA application_id = " + APPLICATION);
            database.update("PRAGMA user_version = " + migrations.size());
            return version;
        });
    }

    private static int version(Database database, int known) {
        record Header(long version, long application, long tables) {}
        Header header = database.list(
                        "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id",
                        row -> new Header(row.getLong(1), row.getLong(2), row.getLong(3)))
                .get(0);
        boolean empty = header.version() == 0 && header.application() == 0 && header.tables() == 0;
        if (!empty && (header.application() != APPLICATION || header.version() <= 0)) {
            throw BadInputException.in(database.file(), "not a runline history");
        } else if (header.version() > known) {
            throw BadInputException.in(
                    database.file(),
                    "the history has schema version " + header.version()
                            + ", from a newer runline; this one knows up to " + known + ", so upgrade it");
        }
        return (int) header.version();
    }
}
