package dev.runline.reports.history;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A table that gives names their numbers, with what has been read of it. */
final class Names {
    private final Database database;
    private final String table;
    private final Map<String, Long> ids = new HashMap<>();
    private final Map<Long, String> names = new HashMap<>();

    Names(Database database, String table) {
        this.database = database;
        this.table = table;
    }

    Optional<Long> find(String name) {
        Long known = ids.get(name);
        if (known != null) {
            return Optional.of(known);
        }
        Optional<Long> id = database.number("SELECT id FROM " + table + " WHERE name = ?", Utf8.printable(name));
        id.ifPresent(found -> ids.put(name, found));
        return id;
    }

    /** Only inside a transaction. */
    long add(String name) {
        return find(name).orElseGet(() -> {
            database.update("INSERT INTO " + table + " (name) VALUES (?)", Utf8.printable(name));
            return find(name).orElseThrow();
        });
    }

    String name(long id) {
        String name = names.get(id);
        if (name == null) {
            name = database.list("SELECT name FROM " + table + " WHERE id = ?", row -> row.getString(1), id).stream()
                    .findFirst()
                    .orElseThrow(() ->
                            BadInputException.in(database.file(), "the history is damaged: " + table + " lacks " + id));
            names.put(id, name);
            ids.put(name, id);
        }
        return name;
    }

    /** After a rollback, which frees the numbers given since the transaction began. */
    void forget() {
        ids.clear();
        names.clear();
    }
}
