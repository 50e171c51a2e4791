package dev.runline.harness.program.model;

import dev.runline.harness.support.compare.Tolerance;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A whole program, whichever kind of file described it.
 *
 * @param whole whether it is its folder's only program, as in MultiSource
 * @param unsupported why it cannot be run here, starting with the place that says so
 */
public record Program(
        String name,
        Path folder,
        boolean whole,
        Build build,
        Input input,
        Expectation expectation,
        Optional<String> unsupported) {

    public record Source(Path file, List<String> flags) {
        public boolean is(Language language) {
            return Language.of(file).equals(Optional.of(language));
        }
    }

    /** {@code driverFlags} are those of the sources' flags that the link gets too, as it gets CMake's {@code CMAKE_C_FLAGS}. */
    public record Build(
            List<Source> sources, List<String> linkFlags, Optional<Generation> generation, List<String> driverFlags) {
        public Build(List<Source> sources, List<String> linkFlags, Optional<Generation> generation) {
            this(sources, linkFlags, generation, List.of());
        }

        public boolean has(Language language) {
            return sources.stream().anyMatch(source -> source.is(language));
        }
    }

    /** Shell commands that make files in a folder before the build. Every run gets a copy of those files. */
    public record Generation(Path folder, List<String> commands) {}

    /**
     * What a run is given.
     *
     * @param stdin relative to the run's folder, or absolute
     * @param data absent if nobody has said, so that the run gets whatever lies beside the sources
     */
    public record Input(List<String> arguments, Optional<Path> stdin, Optional<List<DataFile>> data) {
        public static final Input NONE = new Input(List.of(), Optional.empty(), Optional.empty());
    }

    /** A file or folder that a run finds as {@code name} in its own folder. */
    public record DataFile(Path source, String name) {}

    /** One without any settings. */
    public static Program plain(String name, Path folder, boolean whole, List<Path> files, List<String> flags) {
        List<Source> sources =
                files.stream().map(file -> new Source(file, flags)).toList();
        return new Program(
                name,
                folder,
                whole,
                new Build(sources, List.of(), Optional.empty()),
                Input.NONE,
                new Expectation(folder.resolve(name), Expectation.Kind.OUTPUT, Tolerance.EXACT),
                Optional.empty());
    }

    /** Stands for a folder whose programs cannot even be listed. */
    public static Program unsupported(Path folder, String reason) {
        return plain(String.valueOf(folder.getFileName()), folder, true, List.of(), List.of())
                .unsupported(reason);
    }

    /** The first reason stays. */
    public Program unsupported(String reason) {
        return new Program(name, folder, whole, build, input, expectation, unsupported.or(() -> Optional.of(reason)));
    }

    /** Its reference files keep their name. */
    public Program named(String other) {
        return new Program(other, folder, whole, build, input, expectation, unsupported);
    }

    /** For an external, which is built and finds its data in a folder other than that of its settings. */
    public Program movedTo(Path other) {
        return new Program(name, other, whole, build, input, expectation, unsupported);
    }

    public Program with(Build otherBuild, Input otherInput, Expectation otherExpectation) {
        return new Program(name, folder, whole, otherBuild, otherInput, otherExpectation, unsupported);
    }

    /** The source file, or the folder of several. */
    public Path place() {
        return whole || build.sources().size() != 1
                ? folder
                : build.sources().get(0).file();
    }
}
