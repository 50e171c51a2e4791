package dev.runline.reports.runs;

import java.util.Arrays;
import java.util.regex.Pattern;

/** Commits that are numbers, such as {@code 301234}, {@code r301234} or {@code 4.0.1}, and so have an order. */
public final class Revisions {
    private static final Pattern NUMBER = Pattern.compile("r?\\d{1,18}(\\.\\d{1,18}){0,8}");

    private Revisions() {}

    public static boolean isNumber(String commit) {
        return NUMBER.matcher(commit).matches();
    }

    public static int compare(String a, String b) {
        return Arrays.compare(parts(a), parts(b));
    }

    private static long[] parts(String number) {
        return Arrays.stream(number.replace("r", "").split("\\.", -1))
                .mapToLong(Long::parseLong)
                .toArray();
    }
}
