package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.support.text.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What one CMakeLists.txt has declared so far. */
final class Directory {
    final Path path;
    /** Stands for CMake's binary folder. */
    final Path generated;

    final List<String> flags = new ArrayList<>();
    final List<String> linkFlags = new ArrayList<>();
    final Map<String, CMakeTarget> targets = new LinkedHashMap<>();
    final Map<Path, List<String>> sourceFlags = new HashMap<>();
    final List<String> generators = new ArrayList<>();
    final List<Program.DataFile> data = new ArrayList<>();

    /** Whether {@code file(WRITE)} has made a file, which checks and runs can see but compilers cannot. */
    boolean written;

    /** The first thing that was not understood, here or on the way here. Nothing after it can be trusted. */
    private Optional<String> problem = Optional.empty();

    Directory(Path path, Path generated) {
        this.path = path;
        this.generated = generated;
    }

    Directory child(Path below) {
        var child = new Directory(below, generated.resolve(path.relativize(below)));
        child.flags.addAll(flags);
        child.linkFlags.addAll(linkFlags);
        child.problem = problem;
        return child;
    }

    void distrust(String reason) {
        problem = problem.or(() -> Optional.of(reason));
    }

    Optional<String> problem() {
        return problem;
    }

    Path resolve(String name) {
        return path.resolve(name).normalize();
    }

    List<Path> glob(List<String> patterns) {
        String own = path + "/";
        return patterns.stream()
                .flatMap(pattern ->
                        Glob.expand(pattern.startsWith(own) ? pattern.substring(own.length()) : pattern, path).stream())
                .map(this::resolve)
                .sorted()
                .distinct()
                .toList();
    }

    CMakeTarget target(String name) {
        CMakeTarget target = targets.get(name);
        if (target == null) {
            throw new NotUnderstoodException("this folder has no target '" + name + "'");
        }
        return target;
    }

    List<Program> programs() {
        return targets.values().stream()
                .flatMap(target -> target.program(this).stream())
                .map(program -> written && includesGenerated(program)
                        ? program.unsupported(Places.show(resolve(CMakeTree.LISTS))
                                + ": runline does not build with generated headers")
                        : program)
                .map(program -> problem.map(program::unsupported).orElse(program))
                .toList();
    }

    private boolean includesGenerated(Program program) {
        return program.build().sources().stream()
                .flatMap(source -> source.flags().stream())
                .anyMatch(flag -> flag.contains(generated.toString()));
    }
}
