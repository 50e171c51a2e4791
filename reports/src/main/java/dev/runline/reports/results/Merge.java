package dev.runline.reports.results;

import dev.runline.harness.run.Shard;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Joins the result files of a run's shards. A run with a hole in it must never pass for a whole one. */
public final class Merge {
    private record Part(Path path, ResultFile file, Shard shard) {
        String run() {
            return shard.count() + " " + shard.division();
        }
    }

    private Merge() {}

    /** Throws {@link BadInputException} that names every shard that is missing, repeated, foreign or unfinished. */
    public static ResultFile of(List<Path> paths) {
        var problems = new ArrayList<String>();
        var parts = new ArrayList<Part>();
        for (Path path : paths) {
            ResultFile file = ResultFile.read(path);
            Shard.of(file.facts())
                    .ifPresentOrElse(
                            shard -> parts.add(new Part(path, file, shard)),
                            () -> problems.add(
                                    path + ": foreign: not a shard; run it with --num-shards and --run-shard"));
        }
        SortedMap<Integer, Part> byNumber = parts.isEmpty() ? new TreeMap<>() : arrange(parts, problems);
        if (!problems.isEmpty()) {
            throw new BadInputException("cannot merge these results\n  " + String.join("\n  ", problems));
        }
        return join(byNumber.values());
    }

    private static SortedMap<Integer, Part> arrange(List<Part> parts, List<String> problems) {
        // The run is the one that most files belong to, so that the odd one out is the one that gets named.
        Map<String, Long> votes = parts.stream().collect(Collectors.groupingBy(Part::run, Collectors.counting()));
        Part model = Collections.max(parts, Comparator.comparingLong(part -> votes.getOrDefault(part.run(), 0L)));
        int count = model.shard().count();
        var byNumber = new TreeMap<Integer, Part>();
        for (Part part : parts) {
            String which =
                    "shard " + part.shard().number() + " of " + part.shard().count();
            String ending =
                    Shard.gap(part.file().facts()).orElse(part.file().facts().getOrDefault("ending", "unknown"));
            if (!part.run().equals(model.run())) {
                problems.add(part.path() + ": " + which
                        + " is foreign: it comes from other tests, filters, times or another number of shards than "
                        + model.path());
            } else if (byNumber.containsKey(part.shard().number())) {
                problems.add(part.path() + ": " + which + " is repeated: it is also in "
                        + byNumber.get(part.shard().number()).path());
            } else {
                byNumber.put(part.shard().number(), part);
                if (!ending.equals("complete")) {
                    problems.add(part.path() + ": " + which + " is unfinished (" + ending.replace('_', ' ')
                            + "); run it again");
                }
            }
        }
        IntStream.rangeClosed(1, count)
                .filter(number -> !byNumber.containsKey(number))
                .limit(100)
                .forEach(number -> problems.add("shard " + number + " of " + count + " is missing"));
        return byNumber;
    }

    private static ResultFile join(Collection<Part> parts) {
        var tests = new ArrayList<TestRecord>();
        var facts = new TreeMap<>(Map.of("ending", "complete"));
        Duration longest = Duration.ZERO;
        for (Part part : parts) {
            for (TestRecord test : part.file().tests()) {
                tests.add(new TestRecord(
                        test.name(),
                        test.verdict(),
                        test.elapsed(),
                        test.output(),
                        test.metrics().withLabel(Shard.NODE, part.shard().node())));
            }
            longest = Collections.max(List.of(longest, part.file().elapsed()));
            Optional.ofNullable(part.file().facts().get("start"))
                    .ifPresent(start ->
                            facts.merge("start", start, (one, other) -> one.compareTo(other) < 0 ? one : other));
        }
        tests.sort(Comparator.comparing(TestRecord::name));
        return new ResultFile(tests, longest, facts);
    }
}
