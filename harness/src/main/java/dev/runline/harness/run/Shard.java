package dev.runline.harness.run;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What a result file says of the shard that it holds.
 *
 * @param number from 1
 * @param division the same in all shards of one run
 * @param node the machine that ran it
 */
public record Shard(int number, int count, String division, String node) {
    /** The label that names the machine on which a test was timed. */
    public static final String NODE = "node";

    private static final String GAP = "gap";

    public static Optional<Shard> of(Map<String, String> facts) {
        String number = facts.getOrDefault("shard", "");
        String count = facts.getOrDefault("shards", "");
        return number.matches("[1-9][0-9]{0,5}")
                        && count.matches("[1-9][0-9]{0,5}")
                        && Integer.parseInt(number) <= Integer.parseInt(count)
                ? Optional.of(new Shard(
                        Integer.parseInt(number),
                        Integer.parseInt(count),
                        facts.getOrDefault("division", ""),
                        facts.getOrDefault(NODE, "")))
                : Optional.empty();
    }

    /** With how many errors kept tests from being found, and how many of its tests a limit left out. */
    public Map<String, String> facts(int errors, int leftOut) {
        var facts = new HashMap<>(Map.of(
                "shard",
                Integer.toString(number),
                "shards",
                Integer.toString(count),
                "division",
                division,
                NODE,
                node));
        if (errors > 0 || leftOut > 0) {
            facts.put(GAP, errors > 0 ? "its suites had errors" : "--max-tests left out " + leftOut + " tests");
        }
        return facts;
    }

    /** Why a shard that ran to its end still lacks tests. */
    public static Optional<String> gap(Map<String, String> facts) {
        return Optional.ofNullable(facts.get(GAP));
    }
}
