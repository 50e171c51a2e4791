package dev.runline.reports.custom;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.program.model.CommandTemplate;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.trial.Analysis;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A {@code TEST.NAME.toml}. */
public final class CustomReport implements Analysis {
    private static final List<String> SHIPPED = List.of("nightly", "libcalls", "instcount", "passes");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");

    /** Digits that would not come back the same from a double, as those of a checksum. */
    private static final Pattern IDENTIFIER = Pattern.compile("0\\d+|\\d{16,}");

    private final String name;
    private final String title;
    private final List<CommandTemplate> commands;
    private final List<Column> columns = new ArrayList<>();

    CustomReport(String name, TomlTable file) {
        file.allowing(List.of("title", "commands", "column"));
        this.name = name;
        this.title = file.string("title").orElse(name);
        this.commands = CommandTemplate.read(file, "commands", PLACEHOLDERS).stream()
                .map(command -> command.locatedFrom(file.folder()))
                .toList();
        for (TomlTable table : file.tables("column")) {
            Column column =
                    Column.read(table, columns.stream().map(Column::heading).toList());
            if (column.source() instanceof Column.Match && commands.isEmpty()) {
                throw table.error("regex", "a 'regex' column needs 'commands' whose output it can search");
            }
            columns.add(column);
        }
        if (columns.isEmpty()) {
            throw file.error("column", "a report needs at least one [[column]]");
        }
    }

    /** The report of that name in the first folder that has it, or else the shipped one. The name may be a file's path. */
    public static CustomReport find(String name, List<Path> folders) {
        if (name.endsWith(".toml")) {
            Path file = Path.of(name).toAbsolutePath();
            return new CustomReport(Language.stem(file).replaceFirst("^TEST\\.", ""), TomlTable.read(file));
        }
        String fileName = "TEST." + name + ".toml";
        var known = new TreeSet<>(SHIPPED);
        for (Path folder : folders) {
            for (String file : Glob.expand("TEST.*.toml", folder)) {
                if (file.equals(fileName)) {
                    return new CustomReport(name, TomlTable.read(folder.resolve(file)));
                }
                known.add(file.replaceAll("^TEST\\.|\\.toml$", ""));
            }
        }
        if (!SHIPPED.contains(name)) {
            throw new BadInputException("--test: there is no " + fileName + " in the suite or the working folder"
                    + Spelling.suggest(name, known));
        }
        try (InputStream text = requireNonNull(CustomReport.class.getResourceAsStream(fileName))) {
            return new CustomReport(
                    name, TomlTable.parse(Path.of(fileName).toAbsolutePath(), Utf8.decode(text.readAllBytes())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String name() {
        return name;
    }

    /** Whether programs must be built and run for it, and not only compiled to bitcode. */
    public boolean needsMethods() {
        return columns.stream().anyMatch(column -> column.source() instanceof Column.Metric);
    }

    @Override
    public List<CommandTemplate> commands() {
        return commands;
    }

    /** A column that only repeats or divides the methods' metrics is left out, so that no change is reported twice. */
    @Override
    public Metrics extract(CharSequence printed) {
        var samples = new TreeMap<String, List<Double>>();
        var labels = new TreeMap<String, String>();
        for (Column column : columns) {
            String metric = name + "." + column.heading();
            if (column.source() instanceof Column.Match match) {
                List<String> found = match.pattern()
                        .matcher(printed)
                        .results()
                        .flatMap(each -> Stream.ofNullable(each.group(Math.min(1, each.groupCount()))))
                        .map(String::strip)
                        .limit(match.summed() ? Long.MAX_VALUE : 1)
                        .toList();
                if (!found.isEmpty()
                        && found.stream().allMatch(CustomReport::isNumber)
                        && (match.summed() || !IDENTIFIER.matcher(found.get(0)).matches())) {
                    samples.put(
                            metric,
                            List.of(found.stream()
                                    .mapToDouble(Double::parseDouble)
                                    .sum()));
                } else if (!found.isEmpty() && !match.summed()) {
                    labels.put(metric, found.get(0));
                }
            } else if (column.source() instanceof Column.Ratio ratio) {
                var known = new Metrics(samples, labels);
                ReportTable.quotient(
                                known.value(name + "." + ratio.numerator()),
                                known.value(name + "." + ratio.denominator()))
                        .ifPresent(value -> samples.put(metric, List.of(value)));
            }
        }
        return new Metrics(samples, labels);
    }

    private static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches() && Double.isFinite(Double.parseDouble(text));
    }

    /** A row for each of the results, which may also come from a result file. */
    public Table table(List<TestRecord> results) {
        return new ReportTable(name, columns, results).build(title);
    }
}
