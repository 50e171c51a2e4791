package dev.runline.harness.support.settings;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Spelling;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A table of a TOML file. Each getter throws {@link BadInputException} for a value of the wrong type. */
public final class TomlTable {
    private static final int MAX_CHARACTERS = 4 << 20;

    private final Path file;
    private final String source;
    private final List<String> path;
    private final Map<?, ?> values;

    private TomlTable(Path file, String source, List<String> path, Map<?, ?> values) {
        this.file = file;
        this.source = source;
        this.path = path;
        this.values = values;
    }

    public static TomlTable read(Path file) {
        return parse(file, TextFile.read(file));
    }

    /** For text that does not come from the file of that name, such as a resource. */
    public static TomlTable parse(Path file, String text) {
        if (text.length() > MAX_CHARACTERS) {
            throw BadInputException.in(file, "the file is larger than the limit of 4 MB");
        }
        int line = 1;
        for (String each : Utf8.isValid(text) ? List.<String>of() : TextFile.lines(text)) {
            // A comment in another encoding does no harm, but a value would be a different one.
            if (!Utf8.isValid(each) && !each.stripLeading().startsWith("#")) {
                throw BadInputException.at(
                        file, line, "the text is not UTF-8, as TOML must be; save the file as UTF-8");
            }
            line++;
        }
        String source = text.indexOf('\n') < 0 ? text.replace('\r', '\n') : text;
        try (JsonParser parser = new TomlFactory().createParser(source)) {
            parser.nextToken();
            return new TomlTable(file, source, List.of(), (Map<?, ?>) JsonNode.read(parser));
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String cause = "not valid TOML: " + e.getOriginalMessage();
            throw at == null
                    ? BadInputException.in(file, cause)
                    : BadInputException.at(file, at.getLineNr(), at.getColumnNr(), cause);
        } catch (IOException e) {
            throw BadInputException.in(file, "read", e);
        }
    }

    public Path file() {
        return file;
    }

    /** The folder that relative paths in the file start from. */
    public Path folder() {
        return requireNonNull(file.getParent());
    }

    public List<String> keys() {
        var keys = new ArrayList<String>(values.size());
        for (Object key : values.keySet()) {
            keys.add((String) key);
        }
        return keys;
    }

    public boolean has(String key) {
        return values.containsKey(key);
    }

    public boolean isString(String key) {
        return values.get(key) instanceof String;
    }

    /** A list, which may be written as its only item. */
    public Optional<List<String>> stringOrStrings(String key) {
        return isString(key) ? Optional.of(List.of(requiredString(key))) : strings(key);
    }

    public boolean isBoolean(String key) {
        return values.get(key) instanceof Boolean;
    }

    /** Refuses any other key, and suggests the nearest of these. */
    public TomlTable allowing(Collection<String> known) {
        for (String key : keys()) {
            if (!known.contains(key)) {
                throw error(key, "unknown key '" + key + "'" + Spelling.suggest(key, known));
            }
        }
        return this;
    }

    public Optional<String> string(String key) {
        return typed(key, String.class, "a string in quotes");
    }

    public String requiredString(String key) {
        return string(key).orElseThrow(() -> error(key, "the key '" + key + "' is missing"));
    }

    public Optional<Boolean> bool(String key) {
        return typed(key, Boolean.class, "true or false");
    }

    /** Not negative. */
    public Optional<Double> number(String key) {
        Optional<Number> number = typed(key, Number.class, "a number");
        if (number.isPresent()
                && !(number.get().doubleValue() >= 0 && number.get().doubleValue() < 1e15)) {
            throw error(key, "'" + key + "' must be a number from 0 up");
        }
        return number.isPresent() ? Optional.of(number.get().doubleValue()) : Optional.empty();
    }

    public Optional<Integer> count(String key) {
        Optional<Double> number = number(key);
        if (number.isPresent() && number.get() != number.get().intValue()) {
            throw error(key, "'" + key + "' must be a whole number");
        }
        return number.isPresent() ? Optional.of(number.get().intValue()) : Optional.empty();
    }

    public Optional<Duration> seconds(String key) {
        Optional<Double> number = number(key);
        return number.isPresent() ? Optional.of(Decimals.duration(number.get())) : Optional.empty();
    }

    public Optional<List<String>> strings(String key) {
        if (!has(key)) {
            return Optional.empty();
        }
        var strings = new ArrayList<String>();
        for (Object item : list(key, String.class, "a list of strings, such as [\"a\", \"b\"]")) {
            strings.add((String) item);
        }
        return Optional.of(strings);
    }

    /** Relative to the file's folder. */
    public List<Path> paths(String key) {
        var paths = new ArrayList<Path>();
        for (String path : strings(key).orElse(List.of())) {
            paths.add(resolve(key, path));
        }
        return paths;
    }

    public Path resolve(String key, String path) {
        try {
            return folder().resolve(path).normalize();
        } catch (InvalidPathException e) {
            throw error(key, "'" + key + "' is not a path: " + e.getReason());
        }
    }

    /** Empty if the key is missing. */
    public TomlTable table(String key) {
        Object value = values.get(key);
        if (value != null && !(value instanceof Map)) {
            throw error(key, "'" + key + "' must be a table, such as [" + key + "]");
        }
        return nested(key, value == null ? Map.of() : (Map<?, ?>) value);
    }

    /** Those written as {@code [[key]]}. */
    public List<TomlTable> tables(String key) {
        var tables = new ArrayList<TomlTable>();
        for (Object item : has(key) ? list(key, Map.class, "a list of tables, such as [[" + key + "]]") : List.of()) {
            tables.add(nested(key, (Map<?, ?>) item));
        }
        return tables;
    }

    /** A table whose values are all strings, in the file's order. */
    public Map<String, String> stringTable(String key) {
        TomlTable table = table(key);
        var strings = new LinkedHashMap<String, String>();
        for (String name : table.keys()) {
            strings.put(name, table.string(name).orElseThrow());
        }
        return strings;
    }

    /** An error at the place of a key of this table. */
    public BadInputException error(String key, String cause) {
        KeyLocator.Position at = KeyLocator.find(source, pathTo(key));
        return BadInputException.at(file, at.line(), at.column(), cause);
    }

    private TomlTable nested(String key, Map<?, ?> nested) {
        return new TomlTable(file, source, pathTo(key), nested);
    }

    private List<String> pathTo(String key) {
        var longer = new ArrayList<>(path);
        longer.add(key);
        return longer;
    }

    private List<?> list(String key, Class<?> itemType, String expected) {
        if (values.get(key) instanceof List<?> list) {
            int fitting = 0;
            for (Object item : list) {
                fitting += itemType.isInstance(item) ? 1 : 0;
            }
            if (fitting == list.size()) {
                return list;
            }
        }
        throw error(key, "'" + key + "' must be " + expected);
    }

    private <T> Optional<T> typed(String key, Class<T> type, String expected) {
        Object value = values.get(key);
        if (value != null && !type.isInstance(value)) {
            throw error(key, "'" + key + "' must be " + expected);
        }
        return Optional.ofNullable(type.cast(value));
    }
}
