package dev.runline.harness.lit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A JSON object from the Python process or a GoogleTest program. A value that a configuration gave the wrong type reads as a missing one. */
record Answer(Map<?, ?> values) {
    static Answer of(@Nullable Object value) {
        return new Answer(value instanceof Map<?, ?> map ? map : Map.of());
    }

    List<Answer> objects(String key) {
        return list(key).stream().map(Answer::of).toList();
    }

    String text(String key) {
        return values.get(key) instanceof String text ? text : "";
    }

    boolean flag(String key) {
        return values.get(key) instanceof Boolean flag && flag;
    }

    OptionalInt number(String key) {
        return values.get(key) instanceof Number number ? OptionalInt.of(number.intValue()) : OptionalInt.empty();
    }

    double real(String key) {
        return values.get(key) instanceof Number number ? number.doubleValue() : 0;
    }

    Answer object(String key) {
        return of(values.get(key));
    }

    List<?> list(String key) {
        return values.get(key) instanceof List<?> list ? list : List.of();
    }

    /** A lone string counts as a list of one. */
    List<String> texts(String key) {
        var texts = new ArrayList<String>();
        for (Object item : values.get(key) instanceof String text ? List.of(text) : list(key)) {
            texts.add(String.valueOf(item));
        }
        return texts;
    }

    Map<String, String> textsByName(String key) {
        var texts = new HashMap<String, String>();
        for (var entry : object(key).values().entrySet()) {
            texts.put(String.valueOf(entry.getKey()), String.valueOf(entry.getValue()));
        }
        return texts;
    }
}
