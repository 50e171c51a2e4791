package dev.runline.harness.support.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.runline.harness.support.files.Digests;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.lang.reflect.RecordComponent;
import java.security.DigestOutputStream;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Writes maps, collections and plain values as JSON. */
public final class Json {
    private static final JsonFactory FACTORY =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

    private Json() {}

    public static String compact(Object tree) {
        return text(tree, false);
    }

    public static String pretty(Object tree) {
        return text(tree, true) + "\n";
    }

    /** The same for documents that differ only in layout, in the order of keys or in how numbers are spelt. */
    public static String digest(Object tree) {
        try {
            var sha = Digests.sha256();
            try (JsonGenerator json =
                    FACTORY.createGenerator(new DigestOutputStream(OutputStream.nullOutputStream(), sha))) {
                write(tree, json, true);
            }
            return HexFormat.of().formatHex(sha.digest());
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    /** An object with these keys and values, in this order. */
    public static Map<String, Object> of(Object... keysAndValues) {
        var object = new LinkedHashMap<String, Object>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return object;
    }

    /** A record's components by name, in their order. */
    public static Map<String, Object> members(Record record) {
        var members = new LinkedHashMap<String, Object>();
        for (RecordComponent component : record.getClass().getRecordComponents()) {
            try {
                component.getAccessor().setAccessible(true);
                members.put(component.getName(), component.getAccessor().invoke(record));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError(component.toString(), e);
            }
        }
        return members;
    }

    private static String text(Object tree, boolean pretty) {
        var out = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            write(tree, pretty ? json.useDefaultPrettyPrinter() : json, false);
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        return out.toString();
    }

    private static void write(Object tree, JsonGenerator json, boolean canonical) throws IOException {
        if (tree instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (var member : (canonical ? new TreeMap<Object, Object>(map) : map).entrySet()) {
                json.writeFieldName(Utf8.printable(member.getKey().toString()));
                write(member.getValue(), json, canonical);
            }
            json.writeEndObject();
        } else if (tree instanceof Collection<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                write(item, json, canonical);
            }
            json.writeEndArray();
        } else if (tree instanceof Number number) {
            number(number, json, canonical);
        } else if (tree instanceof Boolean truth) {
            json.writeBoolean(truth);
        } else if (JsonNode.NULL.equals(tree)) {
            json.writeNull();
        } else {
            json.writeString(Utf8.printable(tree.toString()));
        }
    }

    private static void number(Number number, JsonGenerator json, boolean canonical) throws IOException {
        double value = number.doubleValue();
        if (!Double.isFinite(value)) {
            json.writeNull();
        } else if (canonical) {
            // The shortest decimal of a double differs between Java releases; its bits do not.
            json.writeNumber(Double.doubleToLongBits(value + 0.0));
        } else if (value == (long) value && Math.abs(value) < 1e15) {
            json.writeNumber((long) value);
        } else {
            json.writeNumber(number.toString());
        }
    }
}
