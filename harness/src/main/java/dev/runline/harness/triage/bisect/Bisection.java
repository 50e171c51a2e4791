package dev.runline.harness.triage.bisect;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
        do {
            for (Optional<String> next = next(open); next.isPresent(); next = next(open)) {
                String commit = next.get();
                observe(
                        commit,
                        open.stream()
                                .filter(test -> graph.isIn(worthTrying(test), commit))
                                .collect(Collectors.toSet()),
                        clean);
                open.removeAll(settled.keySet());
            }
        } while (dropsOldBranch(open, clean));
        surprises.addAll(confirm(open, clean));
        return surprises;
    }

    /** Tries those that have not been tried there. A flaky test leaves the search. */
    private void observe(String commit, Set<String> tests, boolean clean) throws IOException {
        var untried = new TreeSet<>(tests);
        untried.removeIf(test -> journal.of(test).containsKey(commit));
        run(commit, untried, clean).forEach((test, seen) -> note(test, commit, seen));
        journal.save();
        tests.removeIf(test ->
                settleIfFlaky(test, commit, requireNonNull(journal.of(test).get(commit))));
    }

    private void note(String test, String commit, Observation seen) {
        if (seen.kind() == Observation.Kind.GOOD && graph.number(commit) >= 0 && !graph.isIn(suspects(test), commit)) {
            // It passes after it failed otherwise, so that fault was mended.
            Observation last = requireNonNull(journal.of(test).get(graph.bad()));
            journal.of(test).values().removeIf(earlier -> earlier.failsOtherwiseThan(last));
        }
        journal.of(test).put(commit, seen);
    }

    /** A test that passed and was then switched off for a while may have been broken before that, or meanwhile. */
    private Map<String, Observation> run(String commit, Set<String> tests, boolean clean) throws IOException {
        var seen = new HashMap<>(tests.isEmpty() ? Map.of() : trials.run(commit, tests, clean));
        seen.replaceAll((test, each) -> each.equals(Observation.NOT_RUN) && passedBefore(test, commit)
                ? new Observation(Observation.Kind.UNTESTABLE, each.reason())
                : each);
        return seen;
    }

    private boolean passedBefore(String test, String commit) {
        return graph.descendants(journal.of(test).keySet().stream()
                        .filter(other -> isGood(test, other)
                                && !Observation.NOT_RUN.equals(journal.of(test).get(other)))
                        .toList())
                .contains(commit);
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
        record Search(BitSet suspects, Set<String> tried) {}
        for (Search search : tests.stream()
                .map(test -> new Search(worthTrying(test), journal.of(test).keySet()))
                .collect(Collectors.toSet())) {
            BitSet suspects = search.suspects();
            int[] untestable = suspects.stream()
                    .filter(number -> search.tried().contains(graph.commit(number)) && number < suspects.length() - 1)
                    .toArray();
            suspects.stream()
                    .filter(number -> !search.tried().contains(graph.commit(number)))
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

    /**
     * The suspects. But a failure that is unlike the bad commit's may be of a fault that was mended again, so first the
     * commits at which the one may have given way to the other.
     */
    private BitSet worthTrying(String test) {
        BitSet suspects = suspects(test);
        var seen = new HashMap<>(journal.of(test));
        Observation last = requireNonNull(seen.get(graph.bad()));
        int earliest = suspects.length() - 1;
        if (!requireNonNull(seen.get(graph.commit(earliest))).failsOtherwiseThan(last)) {
            return suspects;
        }
        seen.replaceAll((commit, each) -> each.failsOtherwiseThan(last) ? Observation.GOOD : each);
        BitSet later = graph.after(earliest, graph.suspects(seen));
        return later.stream().mapToObj(graph::commit).allMatch(seen::containsKey) ? suspects : later;
    }

    /**
     * Tries the parents that were only taken to be good, as a later commit is. One that is bad has a fault that was mended
     * since, and a branch that starts there is bad for that reason. Returns whether any was found.
     */
    private boolean dropsOldBranch(Set<String> tests, boolean clean) throws IOException {
        boolean dropped = false;
        var testsAt = new TreeMap<String, Set<String>>();
        tests.forEach(test -> parents(test)
                .filter(parent -> !journal.of(test).containsKey(parent))
                .forEach(parent ->
                        testsAt.computeIfAbsent(parent, key -> new TreeSet<>()).add(test)));
        for (var at : testsAt.entrySet()) {
            for (var result : run(at.getKey(), at.getValue(), clean).entrySet()) {
                Map<String, Observation> seen = journal.of(result.getKey());
                seen.put(at.getKey(), result.getValue());
                if (result.getValue().kind() == Observation.Kind.BAD) {
                    Set<String> branch = graph.descendants(List.of(at.getKey()));
                    var mended = new ArrayList<>(graph.number(at.getKey()) < 0 ? goods : List.of());
                    branch.stream()
                            .filter(commit -> isGood(result.getKey(), commit))
                            .forEach(mended::add);
                    branch.removeAll(graph.descendants(mended));
                    branch.forEach(commit -> seen.put(commit, Observation.INHERITED));
                    dropped = true;
                }
            }
        }
        return dropped;
    }

    /** Of the suspects, apart from the suspects themselves. */
    private Stream<String> parents(String test) {
        BitSet suspects = suspects(test);
        return suspects.stream()
                .mapToObj(graph::commit)
                .flatMap(commit -> graph.parents(commit).stream())
                .filter(parent -> !graph.isIn(suspects, parent));
    }

    /** Tries each answer again in a clean build, and then the good commits just before it. Returns the tests that do otherwise. */
    private Set<String> confirm(Set<String> tests, boolean clean) throws IOException {
        var testsAt = new TreeMap<String, Set<String>>(
                Comparator.comparing(graph::number).reversed().thenComparing(Comparator.naturalOrder()));
        var answers = new HashMap<String, String>();
        for (String test : tests) {
            String answer = graph.commit(suspects(test).length() - 1);
            answers.put(test, answer);
            Stream.concat(Stream.of(answer), parents(test).filter(parent -> isGood(test, parent)))
                    .forEach(commit -> testsAt.computeIfAbsent(commit, key -> new TreeSet<>())
                            .add(test));
        }
        var contradicted = new LinkedHashSet<String>();
        String previous = "";
        for (var at : testsAt.entrySet()) {
            // A pass is sure on the leftovers of a commit that failed, and not on those of one that passed.
            boolean followsFailure = at.getValue().stream().map(answers::get).allMatch(previous::equals);
            previous = at.getKey();
            run(at.getKey(), at.getValue(), clean || !followsFailure).forEach((test, again) -> {
                if (!settleIfFlaky(test, at.getKey(), again)
                        && again.kind()
                                != requireNonNull(journal.of(test).get(at.getKey()))
                                        .kind()) {
                    contradicted.add(test);
                }
            });
        }
        contradicted.removeAll(settled.keySet());
        for (String test : tests) {
            boolean isNew = parents(test)
                    .allMatch(parent ->
                            Observation.NOT_RUN.equals(journal.of(test).get(parent)));
            if (!contradicted.contains(test)) {
                settled.putIfAbsent(test, culprit(test, isNew ? Culprit.Status.ADDED : Culprit.Status.FOUND));
            }
        }
        return contradicted;
    }

    private boolean isGood(String test, String commit) {
        Observation seen = journal.of(test).get(commit);
        return seen != null && seen.kind() == Observation.Kind.GOOD && !seen.equals(Observation.INHERITED);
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
