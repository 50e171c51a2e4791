package dev.runline.cli.bisect;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.bisect.Observation;
import dev.runline.harness.triage.bisect.Trials;
import dev.runline.harness.triage.checkout.RevisionTree.Leftovers;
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
            Observation built = tree.build(commit, clean ? Leftovers.NONE : Leftovers.OF_ANY_COMMIT);
            if (test.equals(Cause.BUILD)) {
                seen.put(test, built);
            } else if (built.kind() != Observation.Kind.GOOD) {
                seen.put(test, new Observation(Observation.Kind.UNTESTABLE, "does not build: " + built.reason()));
            } else {
                alike.computeIfAbsent(
                                new Subject(subject.step(), subject.path(), subject.metric(), 0, subject.copying()),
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
        boolean lacking = where.copying() != Subject.Copying.NEVER && tree.lacks(where.path());
        Map<String, Observation> seen;
        Closeable borrowed = lacking ? tree.borrow(where.path()) : () -> {};
        try (borrowed) {
            seen = where.metric().isEmpty() ? verdicts(commit, where, tests) : measurements(commit, where, tests);
        }
        if (!lacking || !commit.equals(good) || where.copying() == Subject.Copying.ALWAYS) {
            return seen;
        }
        for (String test : tests) {
            // It tests something that came later, and so only the commits that have it can be judged.
            if (requireNonNull(seen.get(test)).kind() != Observation.Kind.GOOD) {
                subjects.put(
                        test, new Subject(where.step(), where.path(), where.metric(), 0, Subject.Copying.NEVER).text());
                seen.put(test, Observation.NOT_RUN);
            }
        }
        return seen;
    }

    private Map<String, Observation> verdicts(String commit, Subject where, Set<String> tests) throws IOException {
        var seen = new HashMap<String, Observation>();
        for (int run = 0; run < (commit.equals(good) || commit.equals(bad) ? 2 * repeats - 1 : repeats); run++) {
            // A file that was named is the same test if its suite had another name.
            TestedTree.Ran ran =
                    tree.run(where.step(), where.path(), where.copying() == Subject.Copying.NEVER ? tests : Set.of());
            for (String test : tests) {
                seen.merge(
                        test,
                        verdict(ran, test, where.copying() != Subject.Copying.NEVER),
                        (first, again) -> first.kind() == again.kind() || first.kind() == Observation.Kind.FLAKY
                                ? first
                                : new Observation(
                                        Observation.Kind.FLAKY,
                                        (first.kind() == Observation.Kind.GOOD ? again : first).reason()));
            }
        }
        return seen;
    }

    private Observation verdict(TestedTree.Ran ran, String name, boolean inAnySuite) {
        TestRecord test = Optional.ofNullable(ran.tests().get(name))
                .or(() -> ran.tests().values().stream()
                        .filter(other ->
                                other.name().path().equals(TestName.parse(name).path()))
                        .filter(other -> inAnySuite)
                        .findFirst())
                .orElse(null);
        if (test == null || test.verdict() == Verdict.UNSUPPORTED) {
            return ran.trouble().isEmpty()
                    ? Observation.NOT_RUN
                    : new Observation(Observation.Kind.UNTESTABLE, ran.trouble());
        } else if (test.verdict() == Verdict.FLAKYPASS) {
            return new Observation(Observation.Kind.FLAKY, "passed only on a retry");
        }
        return test.verdict().isFailure()
                ? new Observation(Observation.Kind.BAD, tree.reason(test))
                : new Observation(Observation.Kind.GOOD, test.code().name());
    }

    private Map<String, Observation> measurements(String commit, Subject where, Set<String> tests) throws IOException {
        Map<String, Change> changes = Map.of();
        String whyNone =
                "it is no program that passes and has " + where.metric() + " both there and at the good commit";
        try {
            changes = slowdowns.measure(tree, where.path(), where.metric(), tests);
        } catch (BadInputException e) {
            whyNone = String.valueOf(e.getMessage());
        }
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
                        new Subject(where.step(), where.path(), metric, Math.log(change.ratio()), where.copying())
                                .text());
            }
            seen.put(
                    test,
                    change == null
                            ? new Observation(Observation.Kind.UNTESTABLE, whyNone)
                            : Slowdowns.judge(change, subject(test)));
        }
        return seen;
    }
}
