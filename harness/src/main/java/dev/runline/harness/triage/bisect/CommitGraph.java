package dev.runline.harness.triage.bisect;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The commits that lead to the bad one and not to the good one. Each has a number, and parents come first. */
public final class CommitGraph {
    /** The sets of ancestors take memory by the square of this. */
    public static final int MAX_COMMITS = 50_000;

    private final List<String> commits = new ArrayList<>();
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<String, List<String>> parents;
    private final List<BitSet> ancestors = new ArrayList<>();

    /** {@code parents} is in an order in which each commit follows its parents, so the bad one is last. */
    public CommitGraph(Map<String, List<String>> parents) {
        this.parents = parents;
        parents.forEach((commit, own) -> {
            var reached = new BitSet();
            own.forEach(parent -> reached.or(ancestors(parent)));
            reached.set(commits.size());
            numbers.put(commit, commits.size());
            commits.add(commit);
            ancestors.add(reached);
        });
    }

    public int size() {
        return commits.size();
    }

    public String bad() {
        return commits.get(size() - 1);
    }

    String commit(int number) {
        return commits.get(number);
    }

    List<String> parents(String commit) {
        return parents.getOrDefault(commit, List.of());
    }

    /** These commits, and all that they lead to. */
    Set<String> descendants(Collection<String> roots) {
        var reached = new HashSet<>(roots);
        for (String commit : commits) {
            if (!Collections.disjoint(parents(commit), reached)) {
                reached.add(commit);
            }
        }
        return reached;
    }

    /** Below 0 for a commit that the good one has. */
    int number(String commit) {
        return numbers.getOrDefault(commit, -1);
    }

    boolean isIn(BitSet set, String commit) {
        return numbers.containsKey(commit) && set.get(numbers.get(commit));
    }

    private BitSet ancestors(String commit) {
        return numbers.containsKey(commit) ? ancestors.get(numbers.get(commit)) : new BitSet();
    }

    /** The commits that may still be the first bad one. The last of them is known to be bad. */
    BitSet suspects(Map<String, Observation> seen) {
        var suspects = (BitSet) ancestors(bad()).clone();
        seen.forEach((commit, observation) -> {
            if (observation.kind() == Observation.Kind.GOOD) {
                suspects.andNot(ancestors(commit));
            } else if (observation.kind() == Observation.Kind.BAD) {
                suspects.and(ancestors(commit));
            }
        });
        return suspects;
    }

    /** Those of the set that this commit leads to. */
    BitSet after(int number, BitSet set) {
        var later = new BitSet();
        set.stream().filter(other -> ancestors.get(other).get(number)).forEach(later::set);
        return later;
    }

    /** The bits of information that a test of this commit gives about these suspects. */
    double information(int number, BitSet suspects) {
        var before = (BitSet) ancestors.get(number).clone();
        before.and(suspects);
        double share = (double) before.cardinality() / suspects.cardinality();
        return share >= 1 ? 0 : -(share * Math.log(share) + (1 - share) * Math.log(1 - share)) / Math.log(2);
    }
}
