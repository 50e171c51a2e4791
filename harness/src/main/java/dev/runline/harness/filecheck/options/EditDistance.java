package dev.runline.harness.filecheck.options;

/** Levenshtein's distance. */
public final class EditDistance {
    private EditDistance() {}

    /** The distance if it is at most {@code bound}, or else some greater number. */
    public static int between(String a, String b, int bound) {
        if (Math.abs(a.length() - b.length()) > bound) {
            return bound + 1;
        }
        int[] row = new int[b.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            // Cells further than the bound from the diagonal cannot lie on a path within the bound.
            int first = Math.max(1, i - bound);
            int diagonal = row[first - 1];
            row[first - 1] = i;
            int least = i;
            for (int j = first; j <= Math.min(b.length(), i + bound); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j - 1], row[j]) + 1);
                least = Math.min(least, row[j]);
            }
            if (least > bound) {
                return bound + 1;
            }
        }
        return row[b.length()];
    }
}
