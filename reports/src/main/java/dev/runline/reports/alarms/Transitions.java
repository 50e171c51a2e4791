package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.alarms.Comparison.Transition;
import dev.runline.reports.results.SubResults;
import dev.runline.reports.results.TestRecord;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tests whose verdict differs between two runs. A test and its sub-results never tell the same news twice. */
final class Transitions {
    private final Map<TestName, TestRecord> old = new TreeMap<>();
    private final Map<TestName, TestRecord> fresh = new LinkedHashMap<>();
    private final Set<TestName> oldParents;

    Transitions(List<TestRecord> before, List<TestRecord> after) {
        before.forEach(test -> old.put(test.name(), test));
        after.forEach(test -> fresh.put(test.name(), test));
        oldParents = SubResults.parents(before.stream());
    }

    /** The same test in the first run, if it ran in both. */
    Optional<TestRecord> earlier(TestRecord test) {
        return Optional.ofNullable(old.get(test.name())).filter(was -> ran(was) && ran(test));
    }

    List<Transition> newlyFailing() {
        return transitions(SubResults.failures(List.copyOf(fresh.values())).stream()
                .filter(test -> {
                    TestRecord was = old.get(test.name());
                    if (was == null) {
                        // A test that failed as a whole may have failed in this very part.
                        return SubResults.parent(test)
                                .filter(parent -> !oldParents.contains(parent))
                                .map(old::get)
                                .filter(parent -> parent.verdict().isFailure())
                                .isEmpty();
                    }
                    return !was.verdict().isFailure() || failsMoreWays(was, test);
                }));
    }

    List<Transition> newlyPassing() {
        List<TestRecord> mended = fresh.values().stream()
                .filter(test -> test.verdict() == Verdict.PASS || test.verdict() == Verdict.FLAKYPASS)
                .filter(test -> earlier(test)
                        .filter(was -> was.verdict().isFailure() || was.verdict() == Verdict.XFAIL)
                        .isPresent())
                .toList();
        Set<TestName> explained = SubResults.parents(mended.stream());
        return transitions(mended.stream().filter(test -> !explained.contains(test.name())));
    }

    List<Transition> added() {
        return onlyIn(fresh, old);
    }

    List<Transition> removed() {
        return onlyIn(old, fresh);
    }

    /** A test that came or went stands for its sub-results. */
    private List<Transition> onlyIn(Map<TestName, TestRecord> one, Map<TestName, TestRecord> other) {
        Predicate<TestRecord> isAlone = test -> {
            TestRecord match = other.get(test.name());
            return match == null || (ran(test) && !ran(match));
        };
        return transitions(one.values().stream()
                .filter(test -> isAlone.test(test)
                        && SubResults.parent(test).map(one::get).filter(isAlone).isEmpty()));
    }

    private List<Transition> transitions(Stream<TestRecord> tests) {
        return tests.map(
                        test -> new Transition(test.name(), state(old.get(test.name())), state(fresh.get(test.name()))))
                .toList();
    }

    private static boolean ran(TestRecord test) {
        return test.verdict() != Verdict.UNSUPPORTED;
    }

    private static boolean failsMoreWays(TestRecord was, TestRecord test) {
        return failedMethods(test).stream()
                .anyMatch(method -> "PASS".equals(was.metrics().labels().get(method + ".status")));
    }

    private static String state(@Nullable TestRecord test) {
        if (test == null) {
            return "absent";
        }
        List<String> methods = test.verdict().isFailure() ? failedMethods(test) : List.of();
        return test.code().name() + (methods.isEmpty() ? "" : " (" + String.join(", ", methods) + ")");
    }

    private static List<String> failedMethods(TestRecord test) {
        return test.metrics().labels().entrySet().stream()
                .filter(label -> label.getKey().endsWith(".status"))
                .filter(label -> Arrays.stream(Verdict.values())
                        .anyMatch(
                                verdict -> verdict.isFailure() && verdict.name().equals(label.getValue())))
                .map(label -> label.getKey().substring(0, label.getKey().lastIndexOf('.')))
                .sorted()
                .toList();
    }
}
