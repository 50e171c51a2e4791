package dev.runline.reports.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.run.Version;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The site as a folder of files. It notes what each part was made from, and makes only those whose runs changed. */
public final class StaticSite {
    private static final String LEDGER = ".runline-pages";
    private static final String END_OF_TITLE = " runline</title>";

    /** A long history takes many minutes. After this many runs' pages the user hears of it, and a kill loses none. */
    private static final int STRETCH = 25;

    private final History history;
    private final Consumer<String> progress;
    private final Path root;
    private final Map<String, String> made = new TreeMap<>();
    private int written;
    private int runsWritten;

    public StaticSite(History history, Path root) {
        this(history, root, line -> {});
    }

    public StaticSite(History history, Path root, Consumer<String> progress) {
        this.progress = progress;
        this.history = history;
        this.root = root;
    }

    /** Throws {@link BadInputException} if the folder has a front page that is someone else's. */
    public static void requireOurs(Path root) {
        Path index = root.resolve(Addresses.INDEX);
        try {
            if (Files.isRegularFile(index)
                    && Files.size(index) > 0
                    && !Utf8.decode(Files.readAllBytes(index)).contains(END_OF_TITLE)) {
                throw BadInputException.in(
                        index,
                        "runline did not write this, and will not replace it; move it, or use another --web-dir");
            }
        } catch (IOException e) {
            throw BadInputException.in(index, "read", e);
        }
    }

    /** Returns the number of pages written. {@code afresh} writes them all. */
    public int update(boolean afresh) {
        requireOurs(root);
        try {
            Path ledger = root.resolve(LEDGER);
            if (!afresh && Files.exists(ledger)) {
                Utf8.decode(Files.readAllBytes(ledger))
                        .lines()
                        .map(line -> line.split(" ", 2))
                        .filter(words -> words.length == 2)
                        .forEach(words -> made.put(words[0], words[1]));
            }
            write(Templates.assets());
            try {
                history.machines().forEach(machine -> machine(history.runs(machine)));
            } finally {
                saveLedger();
            }
            write(Overview.of(history));
            return written;
        } catch (IOException e) {
            throw BadInputException.in(root, "write the pages", e);
        }
    }

    /** Writes the page that compares two runs, and returns it. */
    public Path compare(StoredRun before, StoredRun after) {
        write(LivePages.comparison(history, before, after));
        return root.resolve(Addresses.comparison(before.id(), after.id()));
    }

    private void machine(List<StoredRun> runs) {
        StoredRun last = runs.get(runs.size() - 1);
        for (int i = 0; i < runs.size(); i++) {
            StoredRun run = runs.get(i);
            var sources = new ArrayList<>(Findings.context(runs, run));
            // The page links to the runs on either side.
            sources.addAll(runs.subList(Math.max(0, i - 1), Math.min(runs.size(), i + 2)));
            if (ifStale(
                            Addresses.runFolder(run.id()),
                            Addresses.run(run.id()),
                            sources,
                            () -> write(RunPage.of(history, run, Trends.NONE).page()))
                    && ++runsWritten % STRETCH == 0) {
                saveLedger();
                progress.accept(AlarmText.oneLine(
                        run.machine() + ": " + (i + 1) + " of " + runs.size() + " runs have their pages"));
            }
        }
        var paged = new HashSet<Long>();
        for (int number = TrendBlock.count(runs) - 1; number >= 0; number--) {
            TrendBlock block = TrendBlock.of(runs, number);
            String machinePage = Addresses.machine(last.machineId());
            ifStale(
                    "trends/" + last.machineId() + "#" + number,
                    machinePage,
                    block.context(),
                    () -> trends(block, paged));
        }
        ifStale(Addresses.machineFolder(last.machineId()), Addresses.machine(last.machineId()), runs, () -> {
            MachinePage.baselines(runs).forEach(baseline -> compare(baseline, last));
            write(MachinePage.of(history, history.runs(last.machineId()), false));
        });
    }

    /** {@code paged} holds the tests whose page a later block has written. */
    private void trends(TrendBlock block, Set<Long> paged) {
        history.inBatches(
                block.context(),
                timeline -> timeline.tracks().values().stream()
                        .filter(block::covers)
                        .forEach(track -> {
                            String folder =
                                    Addresses.trendFolder(block.context().get(0).machineId(), track.id());
                            write(folder + TrendBlock.fileName(block.number()), block.script(track));
                            // A block that stays as it is may be the last with this test, and then its page stays too.
                            if (paged.add(track.id())
                                    && !Files.exists(root.resolve(folder + TrendBlock.fileName(block.number() + 1)))) {
                                IntStream.range(0, block.number())
                                        .mapToObj(earlier -> folder + TrendBlock.fileName(earlier))
                                        .filter(script -> !Files.exists(root.resolve(script)))
                                        .forEach(script -> write(script, ""));
                                write(TrendPage.of(track, block));
                            }
                        }));
    }

    private boolean ifStale(String part, String proof, List<StoredRun> sources, Runnable make) {
        String signature = Json.digest(List.of(
                Version.text(),
                sources.stream().map(run -> run.id() + run.digest()).toList(),
                history.triage().digest(sources.get(sources.size() - 1))));
        boolean isStale = !signature.equals(made.get(part)) || !Files.exists(root.resolve(proof));
        if (isStale) {
            made.remove(part);
            make.run();
            made.put(part, signature);
        }
        return isStale;
    }

    private void saveLedger() {
        try {
            AtomicFile.write(
                    root.resolve(LEDGER),
                    made.entrySet().stream()
                            .map(part -> part.getKey() + " " + part.getValue() + "\n")
                            .collect(Collectors.joining())
                            .getBytes(UTF_8));
        } catch (IOException e) {
            throw BadInputException.in(root, "write the pages", e);
        }
    }

    private void write(Page page) {
        page.files().forEach((name, content) -> write(page.folder() + name, content.get()));
        written += page.files().containsKey(Addresses.INDEX) ? 1 : 0;
    }

    private void write(String address, String content) {
        Path file = root.resolve(address);
        byte[] bytes = Utf8.encode(content);
        try {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted");
            }
            // A file that keeps its time is not sent again by rsync or a web server.
            if (file.toFile().length() != bytes.length
                    || !Files.exists(file)
                    || !Arrays.equals(Files.readAllBytes(file), bytes)) {
                AtomicFile.write(file, bytes);
            }
        } catch (IOException e) {
            throw BadInputException.in(file, "write the page", e);
        }
    }
}
