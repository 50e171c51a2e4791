package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.CommandText;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.RunVariables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An executable that a CMake file declares. Later commands in its folder may add to it. */
final class CMakeTarget {
    private static final Pattern HEADER = Pattern.compile(".*\\.(h|hh|hpp|hxx|inc|def)");

    final List<String> flags = new ArrayList<>();
    final List<String> linkFlags = new ArrayList<>();
    final List<Program.DataFile> data = new ArrayList<>();
    /** Such as {@code C_STANDARD}. */
    final Map<String, String> properties = new HashMap<>();

    final String name;
    private final List<Path> sources;
    private final boolean whole;
    private Optional<Script> script = Optional.empty();

    /** How it is run and judged. */
    record Script(CommandText command, Expectation expectation) {}

    CMakeTarget(String name, List<Path> sources, boolean whole) {
        if (name.isEmpty() || name.contains("/") || name.startsWith(".") || sources.isEmpty()) {
            throw new NotUnderstoodException(
                    sources.isEmpty() ? "'" + name + "' has no sources" : "'" + name + "' cannot name a program");
        }
        this.name = name;
        this.sources = sources.stream()
                .distinct()
                .filter(file -> !HEADER.matcher(file.toString()).matches())
                .toList();
        this.whole = whole;
    }

    static String library(String name) {
        return name.startsWith("-") || name.contains("/") ? name : "-l" + name;
    }

    void runBy(Script given) {
        script = Optional.of(given);
    }

    /** Empty for an executable that is no test. */
    Optional<Program> program(Directory directory) {
        var build = new Program.Build(
                sources.stream().map(file -> source(file, directory)).toList(),
                Stream.concat(directory.linkFlags.stream(), linkFlags.stream()).toList(),
                Optional.of(new Program.Generation(
                                directory.generated.resolve(name + ".generated"), directory.generators))
                        .filter(generation -> !generation.commands().isEmpty()),
                languageFlags(
                        sources.stream().anyMatch(file -> Language.of(file).equals(Optional.of(Language.CXX)))
                                ? "CXX"
                                : "C"));
        List<Program.DataFile> files =
                Stream.concat(directory.data.stream(), data.stream()).toList();
        return script.map(test -> new Program(
                name,
                directory.path,
                whole,
                build,
                new Program.Input(test.command().words(), test.command().stdin().map(Path::of), Optional.of(files)),
                test.expectation(),
                Optional.empty()));
    }

    private List<String> languageFlags(String language) {
        return RunVariables.words("CMAKE_" + language + "_FLAGS", properties.getOrDefault(language + "_FLAGS", ""))
                .words();
    }

    private Program.Source source(Path file, Directory directory) {
        boolean cxx = Language.of(file).equals(Optional.of(Language.CXX));
        String prefix = cxx ? "CXX" : "C";
        var all = new ArrayList<>(languageFlags(prefix));
        if (properties.containsKey(prefix + "_STANDARD")) {
            boolean strict = Scope.isFalse(properties.getOrDefault(prefix + "_EXTENSIONS", "ON"));
            all.add("-std=" + (strict ? "c" : "gnu") + (cxx ? "++" : "") + properties.get(prefix + "_STANDARD"));
        }
        Stream.of(directory.flags, flags, directory.sourceFlags.getOrDefault(file, List.of()))
                .forEach(all::addAll);
        return new Program.Source(file, List.copyOf(all));
    }
}
