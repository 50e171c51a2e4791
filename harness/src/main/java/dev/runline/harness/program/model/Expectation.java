package dev.runline.harness.program.model;

import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.support.compare.Tolerance;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How a run is judged.
 *
 * @param base the reference files' path without {@code .reference_output}
 * @param mustSucceed whether a status other than 0 is wrong where no reference gives one, even if all methods agree
 * @param files what the program must have written
 * @param endian of the machine that the program is built for
 */
public record Expectation(
        Path base, Kind kind, Tolerance tolerance, boolean mustSucceed, List<WrittenFile> files, String endian) {
    public static final String REFERENCE_OUTPUT = ".reference_output";
    public static final String REFERENCE_INPUT = ".reference_input";

    public enum Kind {
        OUTPUT,
        /** The reference file holds the MD5 sum of what it would otherwise hold. */
        HASH,
        /** The program checks itself, and must exit with 0. */
        STATUS,
        /** As {@link #STATUS}, and Google Benchmark reports on each of the program's benchmarks. */
        BENCHMARKS
    }

    /** A file and its reference, both in the run's folder. {@code hashed} if the reference holds the file's MD5 sum. */
    public record WrittenFile(String name, String reference, boolean hashed, Tolerance tolerance) {}

    public Expectation(Path base, Kind kind, Tolerance tolerance, boolean mustSucceed) {
        this(base, kind, tolerance, mustSucceed, List.of(), Platform.endian());
    }

    public Expectation(Path base, Kind kind, Tolerance tolerance) {
        this(base, kind, tolerance, false);
    }

    public Expectation with(Kind otherKind, Tolerance otherTolerance) {
        return new Expectation(base, otherKind, otherTolerance, mustSucceed, files, endian);
    }

    public Expectation withFiles(List<WrittenFile> others) {
        return new Expectation(base, kind, tolerance, mustSucceed, others, endian);
    }

    public Expectation on(Target target) {
        return new Expectation(base, kind, tolerance, mustSucceed, files, target.endian());
    }

    /** Whether what the program prints is left unjudged. */
    public boolean checksItself() {
        return kind == Kind.STATUS || kind == Kind.BENCHMARKS;
    }

    /** Whether a folder has reference output, which shows that it is meant to be tested. */
    public static boolean hasAnyIn(Path folder) {
        return Files.isDirectory(folder)
                && Glob.expand("*" + REFERENCE_OUTPUT + "*", folder).stream()
                        .anyMatch(name -> Files.exists(folder.resolve(name)));
    }

    /** The most specific variant that exists. */
    public Optional<Path> reference(Size size) {
        String order = "." + endian + "-endian";
        return Stream.of(order + "." + size.word(), "." + size.word(), order, "." + Platform.system(), "")
                .map(variant -> file(REFERENCE_OUTPUT + variant))
                .filter(file -> !checksItself() && Files.exists(file, LinkOption.NOFOLLOW_LINKS))
                .findFirst();
    }

    /** Where new reference output goes: the file that will be read, but never one that another size relies on. */
    public Path blessed(Size size) {
        String suffix = size == Size.NORMAL ? "" : "." + size.word();
        return reference(size).filter(file -> file.toString().endsWith(suffix)).orElse(file(REFERENCE_OUTPUT + suffix));
    }

    public Optional<Path> referenceInput(Size size) {
        return Stream.of("." + size.word(), "")
                .map(variant -> file(REFERENCE_INPUT + variant))
                .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
                .findFirst();
    }

    private Path file(String suffix) {
        return base.resolveSibling(base.getFileName() + suffix);
    }
}
