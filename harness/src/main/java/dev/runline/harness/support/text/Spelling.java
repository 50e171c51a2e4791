package dev.runline.harness.support.text;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;

/** Finds the word that a user probably meant. */
public final class Spelling {
    private Spelling() {}

    /** "; did you mean 'x'?" for a near candidate, or else the list of them all. */
    public static String suggest(String word, Collection<String> candidates) {
        return nearest(word, candidates, Math.max(2, word.length() / 3))
                .map(near -> "; did you mean '" + near + "'?")
                .orElse(
                        candidates.isEmpty()
                                ? ""
                                : "; expected one of: " + String.join(", ", new TreeSet<>(candidates)));
    }

    /** The candidate that the fewest edits reach, ignoring case, if no more than {@code maxEdits} do. */
    public static Optional<String> nearest(String word, Collection<String> candidates, int maxEdits) {
        String best = null;
        int fewest = maxEdits + 1;
        for (String candidate : new TreeSet<>(candidates)) {
            if (Math.abs(candidate.length() - word.length()) < fewest) {
                int edits = edits(word.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
                if (edits < fewest) {
                    best = candidate;
                    fewest = edits;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Insertions, deletions, replacements and swaps of neighbours. */
    public static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
