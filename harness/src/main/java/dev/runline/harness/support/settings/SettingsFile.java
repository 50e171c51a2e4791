package dev.runline.harness.support.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code runline.toml}, which fragments, whole programs and the nightly run each read their own part of. */
public final class SettingsFile {
    public static final String NAME = "runline.toml";

    private static final List<String> KEYS = List.of(
            "name",
            "suffixes",
            "excludes",
            "path",
            "features",
            "timeout",
            "substitutions",
            "environment",
            "embedded",
            "fork",
            "hosted",
            "target_triplet",
            "llvmgcc_version",
            "unsupported",
            "retries",
            "program",
            "methods",
            "nightly");

    private SettingsFile() {}

    /** The folder's own file, if it has one. */
    public static Optional<TomlTable> in(Path folder) {
        Path file = folder.resolve(NAME);
        return file.toFile().exists() ? Optional.of(read(file)) : Optional.empty();
    }

    public static TomlTable read(Path file) {
        return TomlTable.read(file).allowing(KEYS);
    }

    /** The name of the suite whose root has this file; empty if the file only refines a folder. */
    public static Optional<String> suiteName(TomlTable file) {
        Optional<String> name = file.string("name");
        if (name.isPresent()
                && (name.get().isBlank()
                        || name.get().contains(" :: ")
                        || name.get().contains("\n"))) {
            throw file.error("name", "'name' must be one line of text without ' :: '");
        }
        return name;
    }
}
