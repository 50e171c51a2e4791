package dev.runline.reports.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.reports.history.ReducedTest;
import java.net.URLEncoder;

/** Where the pages are, from the site's root. Addresses are made of numbers, so no name ever becomes a path. */
public final class Addresses {
    public static final String INDEX = "index.html";

    private Addresses() {}

    public static String run(long id) {
        return runFolder(id) + INDEX;
    }

    public static String comparison(long before, long after) {
        return comparisonFolder(before, after) + INDEX;
    }

    static String machine(long id) {
        return machineFolder(id) + INDEX;
    }

    /** The page, showing one metric. */
    static String trend(long machine, long test, String metric) {
        return trendFolder(machine, test)
                + INDEX
                + (metric.isEmpty()
                        ? ""
                        : "#" + URLEncoder.encode(metric, UTF_8).replace("+", "%20"));
    }

    static String reduced(ReducedTest test) {
        return runFolder(test.run()) + reducedFile(test);
    }

    /** Without the test's own suffix, by which a web server might take it for a page or a script. */
    static String reducedFile(ReducedTest test) {
        return "reduced-" + test.test() + ".txt";
    }

    static String runFolder(long id) {
        return "runs/" + id + "/";
    }

    static String comparisonFolder(long before, long after) {
        return "compare/" + before + "/" + after + "/";
    }

    static String machineFolder(long id) {
        return "machines/" + id + "/";
    }

    static String trendFolder(long machine, long test) {
        return "trends/" + machine + "/" + test + "/";
    }
}
