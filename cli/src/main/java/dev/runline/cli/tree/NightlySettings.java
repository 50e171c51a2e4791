package dev.runline.cli.tree;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.checkout.BuildRecipe;
import dev.runline.reports.alarms.Directions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [nightly]} tables: the operator's, and behind it the checkout's.
 *
 * @param tables the first that has a key decides
 */
public record NightlySettings(List<TomlTable> tables) {
    public static final List<String> STEPS = List.of(
            "checkout",
            "build",
            "check",
            "programs",
            "timing",
            "jmh",
            "record",
            "bisect",
            "reduce",
            "render",
            "submit",
            "mail");

    private static final List<String> STRINGS = List.of("build", "release_build", "size", "cflags", "jmh_command");
    private static final List<String> LISTS = List.of(
            "path", "tests", "programs", "methods", "check_args", "programs_args", Directions.HIGHER, Directions.LOWER);
    /** Read only from the operator's file, so that no repository can have anything sent anywhere. */
    private static final List<String> OPERATORS = List.of(
            "nickname",
            "branch",
            "build_dir",
            "web_dir",
            "submit",
            "token_file",
            "mail_from",
            "smtp",
            "smtp_user",
            "sendmail",
            "url");

    private static final List<String> OTHERS = List.of(
            "mail_to",
            "jmh",
            "samples",
            "jobs",
            "timeouts",
            "timing_budget",
            "baseline_mb",
            "mail_on_change",
            "bisect",
            "bisect_budget",
            "reduce",
            "reduce_budget");

    /** From the file that was named, or else from the working folder's. */
    public static NightlySettings ofOperator(@Nullable Path file, RunlineInvocation invocation) {
        Optional<TomlTable> top = file == null
                ? SettingsFile.in(invocation.directory())
                : Optional.of(TomlTable.read(invocation.resolve(file)));
        if (file != null && !top.orElseThrow().has("nightly")) {
            throw BadInputException.in(file, "there is no [nightly] table");
        }
        return new NightlySettings(top.map(NightlySettings::checked).stream().toList());
    }

    public NightlySettings backedBy(Path tree) {
        return new NightlySettings(
                Stream.concat(tables.stream(), SettingsFile.in(tree).map(NightlySettings::checked).stream())
                        .toList());
    }

    /** The operator's keys in a tree's table, which have no effect there. */
    public List<String> ignoredIn(Path tree) {
        return SettingsFile.in(tree).stream()
                .map(top -> top.table("nightly"))
                .flatMap(table -> Stream.concat(OPERATORS.stream(), Stream.of("mail_to", "mail_on_change"))
                        .filter(table::has))
                .filter(key -> tables.stream().noneMatch(own -> own.has(key)))
                .toList();
    }

    /** An option comes before a setting. */
    public Optional<String> string(@Nullable String option, String key) {
        return Optional.ofNullable(option).or(() -> first(table -> table.string(key)));
    }

    public Optional<Integer> count(@Nullable Integer option, String key) {
        return Optional.ofNullable(option).or(() -> first(table -> table.count(key)));
    }

    public Optional<Path> path(@Nullable Path option, String key) {
        return Optional.ofNullable(option)
                .or(() -> first(table -> table.string(key).map(path -> table.resolve(key, path))));
    }

    public List<String> strings(List<String> option, String key) {
        return option.isEmpty() ? first(table -> table.strings(key)).orElse(List.of()) : option;
    }

    public <T> Optional<T> first(Function<TomlTable, Optional<T>> getter) {
        return BuildRecipe.first(tables, getter);
    }

    /** Reads every key now, so that a slip stops the night before its work and not hours into it. */
    private static TomlTable checked(TomlTable top) {
        TomlTable table = top.table("nightly")
                .allowing(Stream.of(STRINGS, LISTS, OPERATORS, OTHERS)
                        .flatMap(List::stream)
                        .toList());
        STRINGS.forEach(table::string);
        OPERATORS.forEach(table::string);
        LISTS.forEach(table::strings);
        table.strings("mail_to");
        Stream.of("jmh", "mail_on_change", "bisect", "reduce").forEach(table::bool);
        table.seconds("bisect_budget");
        table.count("baseline_mb");
        for (String key : List.of("timing_budget", "reduce_budget")) {
            if (table.seconds(key).filter(Duration::isZero).isPresent()) {
                throw table.error(key, "'" + key + "' must be more than 0");
            }
        }
        for (String key : List.of("samples", "jobs")) {
            if (table.count(key).orElse(1) < 1) {
                throw table.error(key, "'" + key + "' must be 1 or more");
            }
        }
        STEPS.forEach(table.table("timeouts").allowing(STEPS)::seconds);
        return table;
    }
}
