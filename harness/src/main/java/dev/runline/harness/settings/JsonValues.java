package dev.runline.harness.settings;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;

/** Jackson's tokens as plain maps and lists, since its object mapper takes longer to start than a small run takes. */
public final class JsonValues {
    /** Stands for JSON's null. */
    public static final Object NULL = new Object();

    private JsonValues() {}

    /** The value that starts at the parser's current token: a map, list, string, number, boolean or {@link #NULL}. */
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
}
