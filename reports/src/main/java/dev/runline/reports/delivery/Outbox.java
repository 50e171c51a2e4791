package dev.runline.reports.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.text.Places;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.exchange.LntWriter;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.RunDocument;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The runs that wait for one server. A run is on disk before it is sent, and stays until the server has said yes. */
public final class Outbox {
    private static final int GIVE_UP_AFTER = 3;

    private final Destination destination;
    private final Path folder;

    public Outbox(Path out, Destination destination) {
        this.destination = destination;
        folder = out.resolve("outbox")
                .resolve(Json.digest(destination.identity()).substring(0, 16));
    }

    public void add(Run run) throws IOException {
        String ending = "-" + RunDocument.digest(run).substring(0, 16) + ".json";
        if (waiting().stream().noneMatch(file -> file.toString().endsWith(ending))) {
            AtomicFile.write(
                    folder.resolve(
                            String.format(Locale.ROOT, "%015d", run.start().toEpochMilli()) + ending),
                    LntWriter.write(run).getBytes(UTF_8));
        }
    }

    /** Oldest first. */
    public List<Path> waiting() throws IOException {
        return Files.isDirectory(folder)
                ? FileTrees.names(folder).stream()
                        .filter(name -> name.endsWith(".json"))
                        .map(folder::resolve)
                        .toList()
                : List.of();
    }

    /** Sends what waits, tells of each run, and returns whether all were taken. */
    public boolean flush(Consumer<String> receipts, Consumer<String> problems) throws IOException {
        Files.createDirectories(folder);
        try (FileChannel lock =
                FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            // Or two senders would each deliver the same run.
            lock.lock();
            boolean allTaken = true;
            int misses = 0;
            for (Path file : waiting()) {
                Destination.Answer answer = destination.send(Files.readAllBytes(file));
                allTaken &= answer instanceof Destination.Answer.Taken;
                if (answer instanceof Destination.Answer.Taken taken) {
                    Files.delete(file);
                    receipts.accept(AlarmText.oneLine("Submitted: " + taken.where()));
                } else if (answer instanceof Destination.Answer.Refused refused) {
                    Path kept = Files.move(file, Path.of(file + ".refused"), StandardCopyOption.REPLACE_EXISTING);
                    problems.accept(AlarmText.oneLine(
                            destination + ": " + refused.reason() + "; the run is kept as " + Places.show(kept)));
                } else if (answer instanceof Destination.Answer.Undelivered undelivered) {
                    problems.accept(AlarmText.oneLine(destination + ": " + undelivered.reason() + "; "
                            + Places.show(file) + " is kept, and is sent the next time"));
                    // A dead server must not be tried for each run, nor may runs that it fails on hold up the rest.
                    if (!undelivered.mayTakeOthers() && ++misses == GIVE_UP_AFTER) {
                        break;
                    }
                }
            }
            return allTaken;
        }
    }
}
