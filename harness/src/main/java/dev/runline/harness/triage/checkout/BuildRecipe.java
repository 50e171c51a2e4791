package dev.runline.harness.triage.checkout;

import dev.runline.harness.support.settings.TomlTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * How the tools under test are built in a tree, from the options and the {@code [nightly]} tables.
 *
 * @param command for a shell at the tree's root; absent if there is nothing to build
 * @param path the folders of the built tools, from the tree's root
 * @param flags for the command, as $RUNLINE_BUILD_FLAGS
 */
public record BuildRecipe(Optional<String> command, List<String> path, boolean release, String flags, int jobs) {
    /** With what this one leaves open taken from the first of the tables that has it. */
    public BuildRecipe backedBy(List<TomlTable> tables) {
        return new BuildRecipe(
                command.or(() -> first(tables, table -> table.string(release ? "release_build" : "build")))
                        .or(() -> first(tables, table -> table.string("build"))),
                path.isEmpty() ? first(tables, table -> table.strings("path")).orElse(List.of()) : path,
                release,
                flags,
                jobs);
    }

    public Map<String, String> variables() {
        return Map.of(
                "RUNLINE_JOBS",
                Integer.toString(jobs),
                "RUNLINE_BUILD_TYPE",
                release ? "Release" : "Debug",
                "RUNLINE_BUILD_FLAGS",
                flags);
    }

    /** A script stops at its first failing line. One from a file that Windows saved has line ends that no shell knows. */
    public static List<String> shell(String script) {
        return List.of("/bin/sh", "-ec", script.replace("\r\n", "\n"));
    }

    /** The first of the tables that has a key decides. */
    public static <T> Optional<T> first(List<TomlTable> tables, Function<TomlTable, Optional<T>> getter) {
        return tables.stream().flatMap(table -> getter.apply(table).stream()).findFirst();
    }
}
