package dev.runline.reports.pages;

import dev.runline.reports.alarms.Findings;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Track;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The site's files by address, made from the history as it is now. */
public final class LivePages {
    private static final Pattern ADDRESS =
            Pattern.compile("(?:(assets|runs|machines|compare|trends)/(?:(\\d{1,18})/)?(?:(\\d{1,18})/)?)?([\\w.-]*)");
    private static final Pattern BLOCK = Pattern.compile("runs-(\\d{1,6})\\.js");

    private LivePages() {}

    /** {@code address} is from the site's root, without a slash in front. */
    public static Optional<String> at(History history, String address) {
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String file = parts.group(4).isEmpty() ? Addresses.INDEX : parts.group(4);
        String folder = address.substring(0, parts.start(4));
        long first = parts.group(2) == null ? 0 : Long.parseLong(parts.group(2));
        long second = parts.group(3) == null ? 0 : Long.parseLong(parts.group(3));
        Optional<Page> page = switch (Objects.requireNonNullElse(parts.group(1), "")) {
            case "assets" -> Optional.of(Templates.assets());
            case "runs" -> history.run(first).map(run -> new RunPage(history, Findings.sinceLast(history, run)).page());
            case "machines" ->
                Optional.of(history.runs(first))
                        .filter(runs -> !runs.isEmpty())
                        .map(runs -> MachinePage.of(history, runs, true));
            case "compare" ->
                history.run(first)
                        .flatMap(before -> history.run(second).map(after -> comparison(history, before, after)));
            case "trends" -> trend(history, first, second, file);
            default ->
                file.equals(Addresses.INDEX) || file.endsWith(".csv")
                        ? Optional.of(Overview.of(history))
                        : Optional.empty();
        };
        return page.filter(found -> found.folder().equals(folder))
                .map(found -> found.files().get(file))
                .map(Supplier::get);
    }

    static Page comparison(History history, StoredRun before, StoredRun after) {
        return new RunPage(history, Findings.between(history, before, after, Sensitivity.DEFAULT)).comparison();
    }

    private static Optional<Page> trend(History history, long machine, long test, String file) {
        List<StoredRun> runs = history.runs(machine);
        Matcher script = BLOCK.matcher(file);
        if (script.matches()) {
            return Optional.of(Integer.parseInt(script.group(1)))
                    .filter(number -> number < TrendBlock.count(runs))
                    .map(number -> {
                        TrendBlock block = TrendBlock.of(runs, number);
                        return new Page(
                                Addresses.trendFolder(machine, test),
                                Map.of(
                                        file,
                                        () -> track(history, block, test)
                                                .map(block::script)
                                                .orElse("")));
                    });
        }
        for (int number = TrendBlock.count(runs) - 1; number >= 0; number--) {
            TrendBlock block = TrendBlock.of(runs, number);
            Optional<Track> track = track(history, block, test);
            if (track.isPresent()) {
                return Optional.of(TrendPage.of(track.get(), block));
            }
        }
        return Optional.empty();
    }

    private static Optional<Track> track(History history, TrendBlock block, long test) {
        return history.timeline(block.context(), test, test).tracks().values().stream()
                .filter(block::covers)
                .findFirst();
    }
}
