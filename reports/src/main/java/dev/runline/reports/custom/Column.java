package dev.runline.reports.custom;

import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A column of a custom report.
 *
 * @param places decimal places; absent for as many as its values need
 * @param method the column is left out unless this method ran
 */
record Column(String heading, Source source, OptionalInt places, Summary summary, Optional<String> method) {
    /** In a heading, makes a column for each method. */
    static final String METHOD = "%method";

    private static final List<String> SOURCES = List.of("regex", "metric", "ratio");
    private static final List<String> MEASURED = List.of(
            "compile_time",
            "opt_time",
            "codegen_time",
            "exec_time",
            "user_time",
            "system_time",
            "peak_memory",
            "instructions",
            "bitcode_size",
            "text_size",
            "hash",
            "status");
    static final int MAX_PLACES = 12;

    sealed interface Source {}

    /** The first group of the first match in what the commands printed, or the sum over all matches. */
    record Match(Pattern pattern, boolean summed) implements Source {}

    /** A metric, a label, or the word {@code verdict}. */
    record Metric(String name) implements Source {}

    /** Of two columns before it, by heading. */
    record Ratio(String numerator, String denominator) implements Source {}

    enum Summary {
        NONE,
        TOTAL,
        GEOMEAN
    }

    /** {@code earlier} are the headings to its left. */
    static Column read(TomlTable table, List<String> earlier) {
        table.allowing(List.of("heading", "regex", "sum", "metric", "ratio", "places", "summary", "method"));
        String heading = table.requiredString("heading");
        if (heading.isBlank() || earlier.contains(heading)) {
            throw table.error("heading", "each column needs a heading of its own, and '" + heading + "' is not one");
        } else if (SOURCES.stream().filter(table::has).count() != 1) {
            throw table.error(
                    "heading", "the column '" + heading + "' needs exactly one of 'regex', 'metric' and 'ratio'");
        }
        Optional<Integer> places = table.count("places");
        if (places.orElse(0) > MAX_PLACES) {
            throw table.error("places", "'places' is at most " + MAX_PLACES);
        }
        List<String> summaries = List.of("none", "total", "geomean");
        String summary = table.string("summary").orElse("none");
        if (!summaries.contains(summary)) {
            throw table.error("summary", "unknown summary '" + summary + "'" + Spelling.suggest(summary, summaries));
        }
        Source source = table.has("regex") ? match(table) : table.has("ratio") ? ratio(table, earlier) : metric(table);
        return new Column(
                heading,
                source,
                places.map(OptionalInt::of).orElse(OptionalInt.empty()),
                Summary.valueOf(summary.toUpperCase(Locale.ROOT)),
                table.string("method"));
    }

    /** Empty for a ratio of a method to itself. */
    Optional<Column> forMethod(String method) {
        Source own = source;
        if (source instanceof Metric metric) {
            own = new Metric(metric.name().replace(METHOD, method));
        } else if (source instanceof Ratio ratio) {
            own = new Ratio(
                    ratio.numerator().replace(METHOD, method),
                    ratio.denominator().replace(METHOD, method));
        }
        return own instanceof Ratio ratio && ratio.numerator().equals(ratio.denominator())
                ? Optional.empty()
                : Optional.of(new Column(heading.replace(METHOD, method), own, places, summary, Optional.empty()));
    }

    /** A misspelled metric would otherwise show only after the whole run, as a column of missing values. */
    private static Metric metric(TomlTable table) {
        String name = table.requiredString("metric");
        int dot = name.lastIndexOf('.');
        String measure = name.substring(dot + 1);
        if (name.equals("verdict") || (dot > 0 && MEASURED.contains(measure))) {
            return new Metric(name);
        }
        throw table.error(
                "metric",
                MEASURED.contains(measure)
                        ? "a metric starts with its method, as in 'llc." + measure + "'"
                        : "unknown metric '" + measure + "'" + Spelling.suggest(measure, MEASURED));
    }

    private static Match match(TomlTable table) {
        try {
            String regex = table.requiredString("regex").replace("(?P<", "(?<");
            return new Match(
                    Pattern.compile(regex, Pattern.MULTILINE), table.bool("sum").orElse(false));
        } catch (PatternSyntaxException e) {
            throw table.error("regex", "'" + e.getPattern() + "' is not a regular expression: " + e.getDescription());
        }
    }

    private static Ratio ratio(TomlTable table, List<String> earlier) {
        List<String> headings = table.strings("ratio").orElseThrow();
        if (headings.size() != 2) {
            throw table.error("ratio", "'ratio' needs the headings of two columns, such as [\"After\", \"Before\"]");
        }
        for (String heading : headings) {
            if (earlier.stream()
                    .noneMatch(known -> heading.matches(Pattern.quote(known).replace(METHOD, "\\E.+\\Q")))) {
                throw table.error(
                        "ratio",
                        "no column to the left is headed '" + heading + "'"
                                + (earlier.isEmpty() ? "" : Spelling.suggest(heading, earlier)));
            }
        }
        return new Ratio(headings.get(0), headings.get(1));
    }
}
