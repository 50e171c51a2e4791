package dev.runline.reports.history;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/** A connection, for one thread, whose failures are messages that name the file. */
final class Database implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path file;
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    interface Mapping<T> {
        T from(ResultSet row) throws SQLException;
    }

    interface Visitor {
        void visit(ResultSet row) throws SQLException;
    }

    Database(Path file) {
        this.file = file;
        SqliteLibrary.unpack();
        // The rollback journal stays: with a write-ahead log the history would be three files, and unsafe on NFS.
        var config = new SQLiteConfig();
        config.setBusyTimeout((int) PATIENCE.toMillis());
        config.setOpenMode(SQLiteOpenMode.OPEN_URI);
        config.setGetGeneratedKeys(false);
        config.enforceForeignKeys(true);
        try {
            // As a URI, so that a '?' in the path is no start of options.
            connection = config.createConnection(
                    "jdbc:sqlite:" + file.toAbsolutePath().toUri());
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    Path file() {
        return file;
    }

    void update(String sql, Object... arguments) {
        try {
            bound(sql, arguments).executeUpdate();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    void each(String sql, Visitor visitor, Object... arguments) {
        try (ResultSet rows = bound(sql, arguments).executeQuery()) {
            while (rows.next()) {
                visitor.visit(rows);
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    <T> List<T> list(String sql, Mapping<T> mapping, Object... arguments) {
        var found = new ArrayList<T>();
        each(sql, row -> found.add(mapping.from(row)), arguments);
        return found;
    }

    Optional<Long> number(String sql, Object... arguments) {
        return list(sql, row -> row.getLong(1), arguments).stream().findFirst();
    }

    /** Does all of the work or none. The write lock is taken first, so that writers queue and never deadlock. */
    <T> T transaction(Supplier<T> work) {
        update("BEGIN IMMEDIATE");
        try {
            T result = work.get();
            update("COMMIT");
            return result;
        } catch (RuntimeException e) {
            try {
                update("ROLLBACK");
            } catch (BadInputException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        }
    }

    private PreparedStatement bound(String sql, Object... arguments) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < arguments.length; i++) {
            statement.setObject(i + 1, arguments[i]);
        }
        return statement;
    }

    private BadInputException failure(SQLException e) {
        // The driver closes a statement that failed.
        statements.clear();
        String cause = switch (e.getErrorCode() & 0xff) {
            case 5 -> "another process has held the history for " + PATIENCE.toMinutes() + " minutes";
            case 8 -> "the history is read-only";
            case 10, 13 -> "the disk is full or failing; the history is as it was before";
            case 11 -> "the history is damaged; restore it from a backup";
            case 14 -> "cannot open the history; check the folder and its permissions";
            case 26 -> "not a runline history";
            default -> String.valueOf(e.getMessage());
        };
        return new BadInputException(Places.show(file) + ": " + cause, e);
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }
}
