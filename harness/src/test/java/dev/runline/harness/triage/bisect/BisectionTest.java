package dev.runline.harness.triage.bisect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BisectionTest {
    private static final Observation BAD = new Observation(Observation.Kind.BAD, "wrong");

    @TempDir
    Path folder;

    private final List<String> builds = new ArrayList<>();
    private int buildsLeft = Integer.MAX_VALUE;

    private interface Behaviour {
        Observation at(int commit, String test, boolean clean);
    }

    /** Commit 0 is the good one. */
    private static Map<String, List<String>> line(int length) {
        var parents = new LinkedHashMap<String, List<String>>();
        for (int commit = 1; commit <= length; commit++) {
            parents.put("" + commit, List.of("" + (commit - 1)));
        }
        return parents;
    }

    private Bisection bisection(Map<String, List<String>> parents, Behaviour behaviour) {
        Trials trials = (commit, tests, clean) -> {
            if (builds.isEmpty() || !builds.get(builds.size() - 1).equals(commit)) {
                if (buildsLeft-- == 0) {
                    throw new InterruptedIOException();
                }
                builds.add(commit);
            }
            return tests.stream()
                    .collect(Collectors.toMap(
                            test -> test, test -> behaviour.at(Integer.parseInt(commit), test, clean)));
        };
        return new Bisection(
                new CommitGraph(parents), List.of("0"), trials, new Journal(folder.resolve("journal"), "key"));
    }

    private List<Culprit> bisect(Map<String, List<String>> parents, Behaviour behaviour, String... tests)
            throws IOException {
        builds.clear();
        Bisection bisection = bisection(parents, behaviour);
        var names = new LinkedHashSet<>(List.of(tests));
        bisection.run(names);
        return bisection.culprits(names);
    }

    /** A test is named for the commit that breaks it. */
    private static Observation fromItsName(int commit, String test, boolean clean) {
        return commit >= Integer.parseInt(test) ? BAD : Observation.GOOD;
    }

    @Test
    void oneCulpritTakesTheLogarithmAndFourMoreBuilds() throws IOException {
        for (int culprit : List.of(1, 2, 31, 32, 33, 63, 64)) {
            assertThat(bisect(line(64), BisectionTest::fromItsName, "" + culprit))
                    .containsExactly(new Culprit("" + culprit, Culprit.Status.FOUND, List.of("" + culprit), "wrong"));
            assertThat(builds).hasSizeLessThanOrEqualTo(6 + 4);
        }
    }

    @Test
    void testsShareBuilds() throws IOException {
        assertThat(bisect(line(64), BisectionTest::fromItsName, "10", "010", "12"))
                .flatMap(Culprit::commits)
                .containsExactly("10", "10", "12");
        assertThat(builds).hasSizeLessThanOrEqualTo(14);
    }

    @Test
    void inAnyHistoryWithMergesAndBrokenCommitsTheCulpritIsAmongThoseNamedAndTheOthersDoNotBuild() throws IOException {
        var random = new Random(7);
        for (int round = 0; round < 40; round++) {
            int size = 2 + random.nextInt(30);
            var parents = new LinkedHashMap<String, List<String>>();
            var tips = new TreeSet<String>();
            var broken = new HashSet<String>();
            String culprit = "" + (1 + random.nextInt(size));
            var spoilt = new HashSet<>(Set.of(culprit));
            for (int commit = 1; commit <= size; commit++) {
                List<String> own = commit == size
                        ? List.copyOf(tips)
                        : random.ints(1 + random.nextInt(2), Math.max(0, commit - 4), commit)
                                .distinct()
                                .mapToObj(String::valueOf)
                                .toList();
                parents.put("" + commit, own);
                own.forEach(tips::remove);
                tips.add("" + commit);
                spoilt.addAll(Collections.disjoint(own, spoilt) ? Set.of() : Set.of("" + commit));
                broken.addAll(commit < size && random.nextInt(5) == 0 ? Set.of("" + commit) : Set.of());
            }
            Culprit found = bisect(
                            parents,
                            (commit, test, clean) -> broken.contains("" + commit)
                                    ? new Observation(Observation.Kind.UNTESTABLE, "")
                                    : spoilt.contains("" + commit) ? BAD : Observation.GOOD,
                            "t")
                    .get(0);
            assertThat(found.status()).isEqualTo(Culprit.Status.FOUND);
            assertThat(found.commits()).contains(culprit);
            assertThat(broken)
                    .containsAll(found.commits().subList(0, found.commits().size() - 1));
        }
    }

    @Test
    void wrongEndsAndFlakyTestsBlameNoCommit() throws IOException {
        Behaviour behaviour = (commit, test, clean) -> test.equals("04") && commit == 4
                ? new Observation(Observation.Kind.FLAKY, "")
                : fromItsName(commit, test, clean);
        assertThat(bisect(line(8), behaviour, "0", "9", "04", "4"))
                .map(Culprit::status)
                .containsExactly(
                        Culprit.Status.NEVER_GOOD, Culprit.Status.NOT_BAD, Culprit.Status.FLAKY, Culprit.Status.FOUND);
    }

    @Test
    void aBuildThatMissesADependencyDoesNotBlameAnInnocentCommit() throws IOException {
        // Commit 5 spoils a header, which only a change to the source, at each fourth commit, brings into the build.
        int[] compiledAt = {-8};
        Behaviour stale = (commit, test, clean) -> {
            compiledAt[0] = clean || commit / 4 != compiledAt[0] / 4 ? commit : compiledAt[0];
            return fromItsName(compiledAt[0], test, clean);
        };
        for (int culprit = 1; culprit <= 16; culprit++) {
            assertThat(bisect(line(16), stale, "" + culprit).get(0).commits()).containsExactly("" + culprit);
        }
    }

    @Test
    void aMergeIsNotBlamedForABranchThatPassesOnTheOtherBranchsLeftovers() throws IOException {
        var parents = new LinkedHashMap<>(line(2));
        parents.put("2", List.of("0"));
        parents.put("3", List.of("1", "2"));
        // Commit 1 spoils a header, and each other commit changes the source that includes it.
        boolean[] spoilt = {false};
        Behaviour stale = (commit, test, clean) -> {
            spoilt[0] = (clean || commit != 1) ? commit % 2 == 1 : spoilt[0];
            return spoilt[0] ? BAD : Observation.GOOD;
        };
        assertThat(bisect(parents, stale, "t").get(0).commits()).containsExactly("1");
    }

    @Test
    void aCommitThatFailsOnlyInAStaleBuildIsNotBlamed() throws IOException {
        assertThat(bisect(line(16), (commit, test, clean) -> commit >= (clean ? 12 : 5) ? BAD : Observation.GOOD, "t")
                        .get(0)
                        .commits())
                .containsExactly("12");
    }

    @Test
    void aBranchFromBeforeAnOldFaultWasMendedIsNotBlamed() throws IOException {
        var parents = new LinkedHashMap<>(line(4));
        parents.put("1", List.of("-1"));
        parents.put("5", List.of("0", "4"));
        parents.put("6", List.of("5"));
        parents.put("7", List.of("6"));
        assertThat(bisect(
                                parents,
                                (commit, test, clean) ->
                                        commit == 0 || commit == 5 || commit == 6 ? Observation.GOOD : BAD,
                                "t")
                        .get(0)
                        .commits())
                .containsExactly("7");
    }

    @Test
    void anotherFaultThatWasMendedIsNotBlamedAndOneThatLastsIs() throws IOException {
        var other = new Observation(Observation.Kind.BAD, "crashed");
        for (int from = 1; from < 8; from++) {
            for (int until = from + 1; until <= 12; until++) {
                int first = from;
                int end = until;
                Behaviour behaviour = (commit, test, clean) ->
                        commit >= first && commit < end ? other : fromItsName(commit, test, clean);
                assertThat(bisect(line(16), behaviour, "12").get(0).commits())
                        .containsExactly(until < 12 ? "12" : "" + from);
                assertThat(builds).hasSizeLessThanOrEqualTo(2 * 4 + 4);
            }
        }
    }

    @Test
    void pathsAndNumbersInAReasonCostNoBuilds() throws IOException {
        Behaviour behaviour = (commit, test, clean) -> commit < 9
                ? Observation.GOOD
                : new Observation(Observation.Kind.BAD, "/tmp/" + "x".repeat(commit) + " is 0x" + commit + "f");
        assertThat(bisect(line(64), behaviour, "t").get(0).commits()).containsExactly("9");
        assertThat(builds).hasSizeLessThanOrEqualTo(6 + 4);
    }

    @Test
    void theCommitThatSwitchesATestOnAgainIsNotBlamedAlone() throws IOException {
        Behaviour behaviour = (commit, test, clean) ->
                commit >= 7 && commit < 10 ? Observation.NOT_RUN : fromItsName(commit, test, clean);
        assertThat(bisect(line(16), behaviour, "3", "8"))
                .map(Culprit::commits)
                .containsExactly(List.of("3"), List.of("7", "8", "9", "10"));
    }

    @Test
    void aTestThatNeverPassedIsNotSaidToHaveBeenBroken() throws IOException {
        assertThat(bisect(line(8), (commit, test, clean) -> commit < 3 ? Observation.NOT_RUN : BAD, "t"))
                .containsExactly(new Culprit("t", Culprit.Status.ADDED, List.of("3"), "wrong"));
    }

    @Test
    void anInterruptedSearchLeavesItsRangeAndGoesOnFromThere() throws IOException {
        buildsLeft = 5;
        Bisection first = bisection(line(64), BisectionTest::fromItsName);
        assertThatThrownBy(() -> first.run(Set.of("20"))).isInstanceOf(InterruptedIOException.class);
        Culprit range = first.culprits(Set.of("20")).get(0);
        assertThat(range.status()).isEqualTo(Culprit.Status.NARROWED);
        assertThat(range.commits()).hasSize(8).contains("20");
        assertThat(bisect(line(64), BisectionTest::fromItsName, "20").get(0).commits())
                .containsExactly("20");
        assertThat(builds).hasSizeLessThanOrEqualTo(5);
        assertThat(folder.resolve("journal")).doesNotExist();
    }
}
