package dev.runline.harness.support.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.runline.harness.support.text.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;

/** The one place that reads JSON. */
public final class JsonText {
    private static final long MAX_BYTES = 1L << 30;

    // Python writes NaN bare.
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private static final class Malformed extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        private final int line;
        private final int column;
        private final String problem;

        Malformed(JsonLocation at, String problem) {
            super("line " + at.getLineNr() + ", column " + at.getColumnNr() + ": " + problem);
            this.line = at.getLineNr();
            this.column = at.getColumnNr();
            this.problem = problem;
        }
    }

    private JsonText() {}

    /**
     * Reads the file once, so that it may be a pipe. What is wrong with it, also by an {@link
     * IllegalArgumentException} from {@code meaning}, becomes a {@link BadInputException}.
     */
    public static <T> T read(Path file, Function<JsonNode, T> meaning) {
        try (InputStream in = Files.newInputStream(file)) {
            if (Files.size(file) > MAX_BYTES) {
                throw BadInputException.in(file, "the file is past the limit of 1 GB");
            }
            return meaning.apply(parse(in));
        } catch (IOException e) {
            throw BadInputException.in(file, "read", e);
        } catch (Malformed e) {
            throw BadInputException.at(file, e.line, e.column, e.problem);
        } catch (IllegalArgumentException e) {
            throw BadInputException.in(file, String.valueOf(e.getMessage()));
        }
    }

    /** Throws {@link IllegalArgumentException} with the place and the cause. */
    public static JsonNode parse(byte[] bytes) {
        try {
            return parse(new ByteArrayInputStream(bytes));
        } catch (IOException e) {
            throw new IllegalArgumentException("not valid JSON: " + e.getMessage(), e);
        }
    }

    /** For text that a program wrote, in which a byte that is not UTF-8 is no reason to stop. */
    public static JsonNode parse(String text) {
        return parse(text.getBytes(UTF_8));
    }

    private static JsonNode parse(InputStream in) throws IOException {
        try (JsonParser parser = FACTORY.createParser(in)) {
            try {
                if (parser.nextToken() == null) {
                    throw new IllegalArgumentException("not valid JSON: it is empty");
                }
                Object document = JsonNode.read(parser);
                if (parser.nextToken() != null) {
                    throw new Malformed(parser.currentTokenLocation(), "more text follows the JSON");
                }
                return new JsonNode(document, "");
            } catch (JsonProcessingException e) {
                throw new Malformed(
                        Objects.requireNonNullElse(e.getLocation(), parser.currentLocation()),
                        "not valid JSON: " + inPlainWords(e.getOriginalMessage()));
            }
        }
    }

    /** Jackson speaks to the programmer, of features to enable and constraints to raise. */
    private static String inPlainWords(String message) {
        if (message.startsWith("Invalid UTF-8")) {
            return "the text is not UTF-8; save it as UTF-8";
        } else if (message.startsWith("Unexpected end-of-input")) {
            return "it ends too soon, as if it had been cut short";
        } else if (message.startsWith("Unexpected character ('<'")) {
            return "it looks like XML; 'lnt convert --to json' turns one of LNT's property lists into JSON";
        } else if (message.startsWith("Unexpected character ('/'")) {
            return "JSON has no comments";
        } else if (message.matches("Unexpected character \\('[]}]'.*(field name|expected a( valid)? value).*")) {
            return "a comma or colon has nothing after it";
        }
        return message.replaceAll(" \\(code \\d+[^)]*\\)|, from `[^`]*`", "")
                .replaceAll(
                        "(: expected a valid value|: was expecting \\(JSON| \\((start marker|for \\w+ starting) at ).*",
                        "");
    }
}
