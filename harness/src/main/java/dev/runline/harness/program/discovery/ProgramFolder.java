package dev.runline.harness.program.discovery;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.ProgramSettings;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.toml.SuiteSettings;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.settings.TomlTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A folder of a suite, with the settings in force there. */
record ProgramFolder(Suite suite, Path path, SuiteSettings settings) {
    /** {@code given} are the settings files of the command line, which refine the root's own. */
    static ProgramFolder root(Path root, Workspace workspace, List<Path> given) {
        TomlTable file = SettingsFile.in(root).orElseGet(() -> TomlTable.parse(root.resolve(SettingsFile.NAME), ""));
        var settings = new SuiteSettings(workspace, file);
        for (Path path : given) {
            TomlTable more = SettingsFile.read(path);
            for (String key : List.of("name", "sources", "external")) {
                if (ProgramSettings.table(more).has(key)) {
                    throw more.table("program")
                            .error(
                                    key,
                                    "'" + key + "' belongs in the " + SettingsFile.NAME + " of the program's folder");
                }
            }
            settings = settings.refinedBy(more);
        }
        String name = SettingsFile.suiteName(settings.nearest("name"))
                .orElse(
                        root.getFileName() == null
                                ? "programs"
                                : root.getFileName().toString());
        // Apart from a suite of fragments with the same root, whose timings are its own.
        var suite = new Suite(name, root, workspace.outputRoot(name + ".programs", root));
        return new ProgramFolder(suite, root, settings);
    }

    /** A folder at or below this one. */
    ProgramFolder down(Path folder) {
        if (folder.equals(path)) {
            return this;
        }
        SuiteSettings above = down(requireNonNull(folder.getParent())).settings;
        return new ProgramFolder(
                suite, folder, SettingsFile.in(folder).map(above::refinedBy).orElse(above));
    }

    /** Its own {@code [program]} table, if it has a file. */
    Optional<TomlTable> table() {
        return settings.files().stream()
                .filter(file -> file.file().equals(path.resolve(SettingsFile.NAME)))
                .findFirst()
                .map(ProgramSettings::table);
    }

    boolean includes(Path entry) {
        String name = String.valueOf(entry.getFileName());
        return !name.startsWith(".") && settings.excludes().stream().noneMatch(pattern -> Glob.matches(pattern, name));
    }

    TestName nameOf(Program program) {
        String folder = suite.sourceRoot().relativize(path).toString();
        boolean byFolder = program.whole() && path.endsWith(program.name()) && !folder.isEmpty();
        return new TestName(
                suite.name(), byFolder ? folder : folder.isEmpty() ? program.name() : folder + "/" + program.name());
    }
}
