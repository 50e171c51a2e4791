package dev.runline.cli.bisect;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.triage.bisect.Observation;
import dev.runline.harness.triage.bisect.Trials;
import dev.runline.reports.alarms.Change;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Cause;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/** Tries tests at commits. The journal's notes hold each test's {@link Subject}. */
final class TreeTrials implements Trials {

    private final TestedTree tree;
    private final Slowdowns slowdowns;
    private final Map<String, String> subjects;
    private final String good;
    private final String bad;
    private final int repeats;
    private final BiConsumer<String, Map<String, Observation>> progress;

    TreeTrials(
            TestedTree tree,
            Slowdowns slowdowns,
            Map<String, String> subjects,
            String good,
            String bad,
            int repeats,
            BiConsumer<String, Map<String, Observation>> progress) {
        this.tree = tree;
        this.slowdowns = slowdowns;
        this.subjects = subjects;
        this.good = good;
        this.bad = bad;
        this.repeats = repeats;
        this.progress = progress;
    }

    @Override
    public Map<String, Observation> run(String commit, Set<String> tests, boolean clean) throws IOException {
        var seen = new TreeMap<String, Observation>();
        var alike = new LinkedHashMap<Subject, Set<String>>();
        for (String test : tests) {
            Subject subject = subject(test);
            if (commit.equals(good) && !subject.metric().isEmpty()) {
                seen.put(test, Observation.GOOD);
                continue;
            }
            Optional<String> breakage = tree.build(commit, clean);
            if (test.equals(Cause.BUILD)) {
                seen.put(
                        test,
                        breakage.map(why -> new Observation(Observation.Kind.BAD, why))
                                .orElse(Observation.GOOD));
            } else if (breakage.isPresent()) {
                seen.put(test, new Observation(Observation.Kind.UNTESTABLE, "does not build: " + breakage.get()));
            } else {
                alike.computeIfAbsent(
                                new Subject(subject.step(), subject.path(), subject.metric(), 0, subject.borrowed()),
                                key -> new TreeSet<>())
                        .add(test);
            }
        }
        for (var group : alike.entrySet()) {
            seen.putAll(observe(commit, group.getKey(), group.getValue()));
        }
        progress.accept(commit, seen);
        return seen;
    }

    private Subject subject(String test) {
        return Subject.parse(requireNonNull(subjects.get(test)));
    }

    private Map<String, Observation> observe(String commit, Subject where, Set<String> tests) throws IOException {
        boolean lacking = where.borrowed() && tree.lacks(where.path());
        Map<String, Observation> seen;
        Closeable borrowed = lacking ? tree.borrow(where.path()) : () -> {};
        try (borrowed) {
            seen = where.metric().isEmpty() ? verdicts(commit, where, tests) : measurements(commit, where, tests);
        }
        for (String test : lacking && commit.equals(good) ? tests : Set.<String>of()) {
            // It tests something that came later, and so only the commits that have it can be judged.
            if (requireNonNull(seen.get(test)).kind() != Observation.Kind.GOOD) {
                subjects.put(test, new Subject(where.step(), where.path(), where.metric(), 0, false).text());
                seen.put(test, Observation.GOOD);
            }
        }
        return seen;
    }

    private Map<String, Observation> verdicts(String commit, Subject where, Set<String> tests) throws IOException {
        var seen = new HashMap<String, Observation>();
        for (int run = 0; run < (commit.equals(good) || commit.equals(bad) ? 2 * repeats - 1 : repeats); run++) {
            TestedTree.Ran ran = tree.run(where.step(), where.path(), tests);
            for (String test : tests) {
                seen.merge(
                        test,
                        verdict(ran, test),
                        (first, again) -> first.kind() == again.kind() || first.kind() == Observation.Kind.FLAKY
                                ? first
                                : new Observation(
                                        Observation.Kind.FLAKY,
                                        (first.kind() == Observation.Kind.GOOD ? again : first).reason()));
            }
        }
        return seen;
    }

    /** A test that a commit lacks, or does not support, does not fail there. */
    private static Observation verdict(TestedTree.Ran ran, String name) {
        TestRecord test = ran.tests().get(name);
        if (test == null) {
            return ran.trouble().isEmpty()
                    ? new Observation(Observation.Kind.GOOD, "there is no such test")
                    : new Observation(Observation.Kind.UNTESTABLE, ran.trouble());
        } else if (test.verdict() == Verdict.FLAKYPASS) {
            return new Observation(Observation.Kind.FLAKY, "passed only on a retry");
        }
        return test.verdict().isFailure()
                ? new Observation(Observation.Kind.BAD, test.reason())
                : new Observation(Observation.Kind.GOOD, test.code().name());
    }

    private Map<String, Observation> measurements(String commit, Subject where, Set<String> tests) throws IOException {
        Map<String, Change> changes = slowdowns.measure(tree, where.path(), where.metric(), tests);
        var seen = new HashMap<String, Observation>();
        for (String test : tests) {
            Change change = changes.get(test);
            if (change != null
                    && commit.equals(bad)
                    && subject(test).change() == 0
                    && change.judgement().mayBeWorse()) {
                String metric = where.metric().endsWith("." + change.metric()) ? where.metric() : change.metric();
                subjects.put(
                        test,
                        new Subject(where.step(), where.path(), metric, Math.log(change.ratio()), where.borrowed())
                                .text());
            }
            seen.put(
                    test,
                    change == null
                            ? new Observation(
                                    Observation.Kind.UNTESTABLE,
                                    "it is no program that passes and has " + where.metric()
                                            + " both there and at the good commit")
                            : Slowdowns.judge(change, subject(test).change()));
        }
        return seen;
    }
}
