package dev.runline.reports.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.runline.harness.run.Event;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** When each test ran and on which worker, for Chrome's trace viewer. */
public final class TimeTrace extends ResultOutput {
    private @Nullable JsonGenerator json;

    public TimeTrace(Path path) {
        super(path);
    }

    @Override
    void write(Event event, OutputStream out) throws IOException {
        if (json == null) {
            json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
            json.writeStartObject();
            json.writeArrayFieldStart("traceEvents");
        } else if (event instanceof Event.TestFinished finished) {
            json.writeStartObject();
            json.writeStringField("name", Utf8.printable(finished.test().name().toString()));
            json.writeStringField("ph", "X");
            json.writeNumberField("pid", finished.worker());
            json.writeNumberField("tid", 1);
            json.writeNumberField("ts", finished.start().toNanos() / 1000);
            json.writeNumberField("dur", finished.elapsed().toNanos() / 1000);
            json.writeEndObject();
        } else if (event instanceof Event.RunFinished) {
            json.writeEndArray();
            json.writeEndObject();
            json.flush();
        }
    }
}
