package dev.runline.harness.triage.bisect;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The search. Each commit that is built serves every test that it can say something about. */
public final class Bisection {
    private final CommitGraph graph;
    private final List<String> goods;
    private final Trials trials;
    private final Journal journal;
    private final Map<String, Culprit> settled = new HashMap<>();
    private String built = "";

    /** {@code goods} are the good commit and, if it is on another branch, the commits where the two branches meet. */
    public Bisection(CommitGraph graph, List<String> goods, Trials trials, Journal journal) {
        this.graph = graph;
        this.goods = goods;
        this.trials = trials;
        this.journal = journal;
    }

    /** Goes on from the journal. If the trials throw, {@link #culprits} still gives what is known. */
    public void run(Set<String> tests) throws IOException {
        // A build that misses a dependency can make any commit look guilty, so a surprise is examined with clean ones.
        Set<String> surprises = search(tests, false);
        surprises.forEach(test -> journal.of(test).clear());
        for (String test : search(surprises, true)) {
            settled.putIfAbsent(
                    test, new Culprit(test, Culprit.Status.FLAKY, List.of(), "two builds of one commit disagree"));
        }
        journal.delete();
    }

    public List<Culprit> culprits(Set<String> tests) {
        return tests.stream()
                .map(test -> settled.getOrDefault(test, culprit(test, Culprit.Status.NARROWED)))
                .toList();
    }

    /** Returns the tests that contradicted the two ends or themselves. */
    private Set<String> search(Set<String> tests, boolean clean) throws IOException {
        var open = new LinkedHashSet<>(tests);
        var surprises = new LinkedHashSet<String>();
        for (String end : Stream.concat(Stream.of(graph.bad()), goods.stream()).toList()) {
            observe(end, open, clean);
            Observation.Kind expected = end.equals(graph.bad()) ? Observation.Kind.BAD : Observation.Kind.GOOD;
            for (String test : List.copyOf(open)) {
                Observation seen = requireNonNull(journal.of(test).get(end));
                if (seen.kind() == Observation.Kind.UNTESTABLE) {
                    settled.put(test, new Culprit(test, Culprit.Status.UNTESTABLE, List.of(end), seen.reason()));
                } else if (seen.kind() != expected && clean) {
                    Culprit.Status status =
                            expected == Observation.Kind.BAD ? Culprit.Status.NOT_BAD : Culprit.Status.NEVER_GOOD;
                    settled.put(test, new Culprit(test, status, List.of(end), seen.reason()));
                } else if (seen.kind() != expected) {
                    surprises.add(test);
                }
            }
            open.removeIf(test -> settled.containsKey(test) || surprises.contains(test));
        }
        for (Optional<String> next = next(open); next.isPresent(); next = next(open)) {
            String commit = next.get();
            observe(
                    commit,
                    open.stream()
                            .filter(test -> graph.isIn(suspects(test), commit))
                            .collect(Collectors.toSet()),
                    clean);
            open.removeAll(settled.keySet());
        }
        surprises.addAll(confirm(open, clean));
        return surprises;
    }

    /** Tries those that have not been tried there. A flaky test leaves the search. */
    private void observe(String commit, Set<String> tests, boolean clean) throws IOException {
        var untried = new TreeSet<>(tests);
        untried.removeIf(test -> journal.of(test).containsKey(commit));
        run(commit, untried, clean).forEach((test, seen) -> journal.of(test).put(commit, seen));
        journal.save();
        tests.removeIf(test ->
                settleIfFlaky(test, commit, requireNonNull(journal.of(test).get(commit))));
    }

    private Map<String, Observation> run(String commit, Set<String> tests, boolean clean) throws IOException {
        if (tests.isEmpty()) {
            return Map.of();
        }
        built = commit;
        return trials.run(commit, tests, clean);
    }

    private boolean settleIfFlaky(String test, String commit, Observation seen) {
        if (seen.kind() == Observation.Kind.FLAKY) {
            settled.put(test, new Culprit(test, Culprit.Status.FLAKY, List.of(commit), seen.reason()));
        }
        return seen.kind() == Observation.Kind.FLAKY;
    }

    /** The commit that tells most about all the tests together. */
    private Optional<String> next(Set<String> tests) {
        var worth = new double[graph.size()];
        for (var seen : tests.stream().map(this::kinds).collect(Collectors.toSet())) {
            BitSet suspects = graph.suspects(seen);
            int[] untestable = suspects.stream()
                    .filter(number -> seen.containsKey(graph.commit(number)) && number < suspects.length() - 1)
                    .toArray();
            suspects.stream()
                    .filter(number -> !seen.containsKey(graph.commit(number)))
                    .forEach(number -> {
                        // Commits that do not build come in runs, so a neighbour of one is likely to be wasted too.
                        double distance = Arrays.stream(untestable)
                                .map(other -> Math.abs(other - number))
                                .min()
                                .orElse(1);
                        worth[number] +=
                                graph.information(number, suspects) * distance / (distance + 2.0 * untestable.length);
                    });
        }
        return IntStream.range(0, worth.length)
                .filter(number -> worth[number] > 0)
                .boxed()
                .max(Comparator.comparingDouble(number -> worth[number]))
                .map(graph::commit);
    }

    /** Without the reasons, so that tests that have gone the same way are equal. */
    private Map<String, Observation> kinds(String test) {
        var kinds = new HashMap<String, Observation>();
        journal.of(test).forEach((commit, seen) -> kinds.put(commit, new Observation(seen.kind(), "")));
        return kinds;
    }

    /** Tries each answer again, and the good commits just before it. Returns the tests that then do otherwise. */
    private Set<String> confirm(Set<String> tests, boolean clean) throws IOException {
        var testsAt = new LinkedHashMap<String, Set<String>>();

        for (String test : tests) {
            List<String> commits = culprit(test, Culprit.Status.FOUND).commits();
            Stream.concat(commits.stream().flatMap(commit -> graph.parents(commit).stream()), commits.stream())
                    .filter(commit -> Optional.ofNullable(journal.of(test).get(commit))
                            .filter(seen -> seen.kind() != Observation.Kind.UNTESTABLE)
                            .isPresent())
                    .forEach(commit -> testsAt.computeIfAbsent(commit, key -> new TreeSet<>())
                            .add(test));
        }
        // Last, so that each of two neighbours is built on what the other has left, which shows a build that is stale.
        Optional.ofNullable(testsAt.remove(built)).ifPresent(last -> testsAt.put(built, last));
        var contradicted = new LinkedHashSet<String>();
        for (var at : testsAt.entrySet()) {
            run(at.getKey(), at.getValue(), clean).forEach((test, again) -> {
                if (!settleIfFlaky(test, at.getKey(), again)
                        && again.kind()
                                != requireNonNull(journal.of(test).get(at.getKey()))
                                        .kind()) {
                    contradicted.add(test);
                }
            });
        }
        contradicted.removeAll(settled.keySet());
        tests.stream()
                .filter(test -> !contradicted.contains(test))
                .forEach(test -> settled.putIfAbsent(test, culprit(test, Culprit.Status.FOUND)));
        return contradicted;
    }

    private BitSet suspects(String test) {
        return graph.suspects(journal.of(test));
    }

    private Culprit culprit(String test, Culprit.Status status) {
        List<String> commits = suspects(test).stream().mapToObj(graph::commit).toList();
        Observation last = commits.isEmpty() ? null : journal.of(test).get(commits.get(commits.size() - 1));
        return new Culprit(test, status, commits, last == null ? "" : last.reason());
    }
}
