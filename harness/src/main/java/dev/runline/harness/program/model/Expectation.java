package dev.runline.harness.program.model;

import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.support.compare.Tolerance;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How a run is judged.
 *
 * @param base the reference files' path without {@code .reference_output}
 * @param mustSucceed whether a status other than 0 is wrong where no reference gives one, even if all methods agree
 */
public record Expectation(Path base, Kind kind, Tolerance tolerance, boolean mustSucceed) {
    public static final String REFERENCE_OUTPUT = ".reference_output";
    public static final String REFERENCE_INPUT = ".reference_input";

    public enum Kind {
        OUTPUT,
        /** The reference file holds the MD5 sum of what it would otherwise hold. */
        HASH,
        /** The program checks itself, and must exit with 0. */
        STATUS
    }

    public Expectation(Path base, Kind kind, Tolerance tolerance) {
        this(base, kind, tolerance, false);
    }

    /** Whether a folder has reference output, which shows that it is meant to be tested. */
    public static boolean hasAnyIn(Path folder) {
        return Files.isDirectory(folder)
                && Glob.expand("*" + REFERENCE_OUTPUT + "*", folder).stream()
                        .anyMatch(name -> Files.exists(folder.resolve(name)));
    }

    /** The most specific variant that exists. */
    public Optional<Path> reference(Size size) {
        String endian = "." + Platform.endian() + "-endian";
        return Stream.of(endian + "." + size.word(), "." + size.word(), endian, "." + Platform.system(), "")
                .map(variant -> file(REFERENCE_OUTPUT + variant))
                .filter(file -> kind != Kind.STATUS && Files.exists(file, LinkOption.NOFOLLOW_LINKS))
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
