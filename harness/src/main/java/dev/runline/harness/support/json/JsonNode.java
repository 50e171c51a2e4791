package dev.runline.harness.support.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.runline.harness.support.text.Utf8;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;

/**
 * A value in a JSON document, and where it stands. The methods named {@code required...} throw an {@link
 * IllegalArgumentException} with that place; the others read a value of another type as a missing one.
 *
 * @param value a map, list, string, number, boolean or {@link #NULL}
 */
public record JsonNode(Object value, String place) {
    /** Stands for JSON's null, and for a member that is missing. */
    public static final Object NULL = new Object();

    public static final JsonNode MISSING = new JsonNode(NULL, "");

    /** The value that starts at the parser's current token. Jackson's object mapper takes longer to start than a small run. */
    public static Object read(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_OBJECT) {
            var map = new LinkedHashMap<String, Object>();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String key = parser.currentName();
                parser.nextToken();
                map.put(key, read(parser));
            }
            return map;
        } else if (token == JsonToken.START_ARRAY) {
            var list = new ArrayList<Object>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                list.add(read(parser));
            }
            return list;
        } else if (token == null) {
            throw new EOFException("the text ends too soon");
        } else if (token.isNumeric()) {
            return parser.getNumberValue();
        }
        return token.isBoolean() ? parser.getBooleanValue() : token == JsonToken.VALUE_NULL ? NULL : parser.getText();
    }

    public JsonNode get(String key) {
        Object member = value instanceof Map<?, ?> map ? map.get(key) : null;
        return new JsonNode(member == null ? NULL : member, place.isEmpty() ? key : place + "." + key);
    }

    public boolean has(String key) {
        return value instanceof Map<?, ?> map && map.containsKey(key);
    }

    public boolean isNull() {
        return NULL.equals(value);
    }

    public boolean isList() {
        return value instanceof List;
    }

    public boolean isTrue() {
        return Objects.equals(value, true);
    }

    public Optional<String> string() {
        return value instanceof String text ? Optional.of(text) : Optional.empty();
    }

    public String text() {
        return string().orElse("");
    }

    public OptionalDouble number() {
        return value instanceof Number number ? OptionalDouble.of(number.doubleValue()) : OptionalDouble.empty();
    }

    public OptionalInt integer() {
        return value instanceof Number number ? OptionalInt.of(number.intValue()) : OptionalInt.empty();
    }

    public Duration seconds() {
        return Duration.ofNanos(Math.round(Math.max(0, number().orElse(0)) * 1e9));
    }

    /** A lone value counts as a list of one. */
    public List<JsonNode> items() {
        if (!(value instanceof List<?> list)) {
            return isNull() ? List.of() : List.of(this);
        }
        var items = new ArrayList<JsonNode>(list.size());
        for (Object item : list) {
            items.add(new JsonNode(item, place + "[" + items.size() + "]"));
        }
        return items;
    }

    public List<String> texts() {
        var texts = new ArrayList<String>();
        for (JsonNode item : items()) {
            texts.add(item.value.toString());
        }
        return texts;
    }

    /** In the document's order. */
    public Map<String, JsonNode> members() {
        var members = new LinkedHashMap<String, JsonNode>();
        for (Object key : value instanceof Map<?, ?> map ? map.keySet() : Set.of()) {
            members.put(key.toString(), get(key.toString()));
        }
        return members;
    }

    /** The members as text, without those that are null. */
    public Map<String, String> memberTexts() {
        var texts = new TreeMap<String, String>();
        for (var member : members().entrySet()) {
            JsonNode node = member.getValue();
            if (!node.isNull()) {
                texts.put(
                        Utf8.printable(member.getKey()),
                        node.value instanceof String text ? Utf8.printable(text) : Json.compact(node.value));
            }
        }
        return texts;
    }

    public JsonNode requiredObject() {
        require(value instanceof Map, "an object");
        return this;
    }

    public List<JsonNode> requiredList() {
        require(isList(), "a list");
        return items();
    }

    /** A string, or a number as it would be written. */
    public String requiredText() {
        require(value instanceof String || value instanceof Number, "a string");
        return Utf8.printable(value.toString());
    }

    private void require(boolean holds, String type) {
        if (!holds) {
            throw new IllegalArgumentException(
                    (place.matches("\\w+") ? "'" + place + "'" : place) + " must be " + type);
        }
    }
}
