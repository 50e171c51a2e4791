package dev.runline.reports.results;

import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A result file that is opened when the run starts, so that a bad path is known at once, and appears when it ends. */
abstract class ResultOutput implements Listener {
    private final Path path;
    private @Nullable AtomicFile file;

    ResultOutput(Path path) {
        this.path = path;
    }

    abstract void write(Event event, OutputStream out) throws IOException;

    @Override
    public final void on(Event event) {
        try {
            if (file == null) {
                file = new AtomicFile(path);
            }
            try {
                write(event, file.stream());
                if (event instanceof Event.RunFinished) {
                    file.commit();
                }
            } catch (IOException | RuntimeException e) {
                file.close();
                throw e;
            }
        } catch (IOException e) {
            throw BadInputException.in(path, "write the results", e);
        }
    }
}
