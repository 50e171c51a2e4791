package dev.runline.reports.results;

import dev.runline.harness.run.Event;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The listener behind {@code -o}. */
public final class JsonResults extends ResultOutput {
    private final Map<String, String> facts;
    private final boolean onlyFailures;
    private @Nullable JsonWriter writer;
    private int excludedLate;
    private int unaffected;

    public JsonResults(Path path, Map<String, String> facts, boolean onlyFailures) {
        super(path);
        this.facts = new HashMap<>(facts);
        this.onlyFailures = onlyFailures;
    }

    @Override
    void write(Event event, OutputStream out) throws IOException {
        if (writer == null) {
            writer = new JsonWriter(out);
            facts.put("start", Instant.now().toString());
        } else if (event instanceof Event.TestFinished finished) {
            Verdict verdict = finished.result().verdict();
            excludedLate += verdict == Verdict.EXCLUDED ? 1 : 0;
            boolean isUnaffected = finished.result().code().equals(ResultCode.UNAFFECTED);
            unaffected += isUnaffected ? 1 : 0;
            if (onlyFailures ? verdict.isFailure() : verdict.wasReached() || isUnaffected) {
                for (TestRecord record : TestRecord.of(finished)) {
                    writer.add(record);
                }
            }
        } else if (event instanceof Event.RunFinished finished) {
            facts.put("ending", finished.summary().ending().name().toLowerCase(Locale.ROOT));
            int notRun = finished.summary().with(Verdict.SKIPPED).size() + excludedLate - unaffected;
            facts.put("not_run", Integer.toString(notRun));
            writer.finish(finished.summary().elapsed(), facts);
        }
    }
}
