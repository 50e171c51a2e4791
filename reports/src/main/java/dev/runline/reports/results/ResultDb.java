package dev.runline.reports.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.runline.harness.run.Event;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** The results as LUCI's ResultDB takes them, in the form that lit's {@code --resultdb-output} has. */
public final class ResultDb extends ResultOutput {
    private static final String ARTIFACT = "artifact-content-in-request";

    private @Nullable JsonGenerator json;
    private Instant start = Instant.EPOCH;

    public ResultDb(Path path) {
        super(path);
    }

    @Override
    void write(Event event, OutputStream out) throws IOException {
        if (json == null) {
            start = Instant.now();
            json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
            json.writeStartObject();
            json.writeArrayFieldStart("tests");
        } else if (event instanceof Event.TestFinished finished
                && finished.result().verdict().wasReached()) {
            for (TestRecord test : TestRecord.of(finished)) {
                write(test, start.plus(finished.start()), json);
            }
        } else if (event instanceof Event.RunFinished finished) {
            json.writeEndArray();
            JsonWriter.version(json);
            json.writeNumberField("elapsed", Decimals.seconds(finished.summary().elapsed()));
            json.writeEndObject();
            json.flush();
        }
    }

    private static void write(TestRecord test, Instant start, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("testId", Utf8.printable(test.name().toString()));
        json.writeStringField("status", status(test.verdict()));
        json.writeBooleanField("expected", !test.verdict().isFailure());
        json.writeStringField("start_time", start.truncatedTo(ChronoUnit.MICROS).toString());
        json.writeStringField("duration", Decimals.fixed(Decimals.seconds(test.elapsed()), 9) + "s");
        json.writeStringField("summary_html", "<p><text-artifact artifact-id=\"" + ARTIFACT + "\"></p>");
        json.writeObjectFieldStart("artifacts");
        json.writeObjectFieldStart(ARTIFACT);
        json.writeBinaryField("contents", Utf8.encode(test.output()));
        json.writeEndObject();
        json.writeEndObject();
        json.writeEndObject();
    }

    /** What happened, whether or not it was expected. */
    private static String status(Verdict verdict) {
        return switch (verdict) {
            case PASS, FLAKYPASS, XPASS -> "PASS";
            case FAIL, XFAIL -> "FAIL";
            case UNRESOLVED, TIMEOUT -> "ABORT";
            case UNSUPPORTED, SKIPPED, EXCLUDED -> "SKIP";
        };
    }
}
