package dev.runline.harness.fragment.bless;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/** The heaviest common subsequence of two lists. */
final class Alignment {
    /** Time and memory go by the product of the lengths. Past this, only the common ends are paired. */
    private static final long MAX_CELLS = 16_000_000;

    private Alignment() {}

    /**
     * For each new item, the index of its old one or -1.
     *
     * @param weight of pairing an old item with a new one; 0 if they must not be paired
     */
    static int[] of(int olds, int news, IntBinaryOperator weight) {
        int[] paired = new int[news];
        Arrays.fill(paired, -1);
        int head = 0;
        while (head < Math.min(olds, news) && weight.applyAsInt(head, head) > 0) {
            paired[head] = head++;
        }
        if (head == olds && head == news) {
            return paired;
        }
        int tail = 0;
        if ((long) olds * news <= MAX_CELLS) {
            // Lines of one shape can pair in several ways, and the first is not always the best.
            head = 0;
            Arrays.fill(paired, -1);
        } else {
            while (head + tail < Math.min(olds, news) && weight.applyAsInt(olds - tail - 1, news - tail - 1) > 0) {
                tail++;
                paired[news - tail] = olds - tail;
            }
        }
        int rows = olds - head - tail;
        int columns = news - head - tail;
        if ((long) rows * columns > MAX_CELLS) {
            return paired;
        }
        int[][] best = new int[rows + 1][columns + 1];
        for (int i = rows - 1; i >= 0; i--) {
            for (int j = columns - 1; j >= 0; j--) {
                int pair = weight.applyAsInt(head + i, head + j);
                best[i][j] =
                        Math.max(pair > 0 ? pair + best[i + 1][j + 1] : 0, Math.max(best[i + 1][j], best[i][j + 1]));
            }
        }
        for (int i = 0, j = 0; i < rows && j < columns; ) {
            int pair = weight.applyAsInt(head + i, head + j);
            if (pair > 0 && best[i][j] == pair + best[i + 1][j + 1]) {
                paired[head + j++] = head + i++;
            } else if (best[i][j] == best[i + 1][j]) {
                i++;
            } else {
                j++;
            }
        }
        return paired;
    }
}
