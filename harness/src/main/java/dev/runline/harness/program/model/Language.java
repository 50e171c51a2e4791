package dev.runline.harness.program.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The language of a source file, which its suffix decides. */
public enum Language {
    C("c", List.of(".c")),
    CXX("c++", List.of(".cpp", ".cc", ".cxx", ".C")),
    LLVM("llvm", List.of(".ll", ".bc")),
    FORTRAN("fortran", List.of(".f", ".for", ".f77")),
    KALEIDOSCOPE("kal", List.of(".kal"));

    private final String word;
    private final List<String> suffixes;

    Language(String word, List<String> suffixes) {
        this.word = word;
        this.suffixes = suffixes;
    }

    public static Optional<Language> of(Path file) {
        String name = String.valueOf(file.getFileName());
        String suffix = name.substring(stem(file).length());
        return Stream.of(values())
                .filter(each -> each.suffixes.contains(suffix))
                .findFirst();
    }

    /** The file's name without its last suffix. */
    public static String stem(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return dot > 0 ? name.substring(0, dot) : name;
    }

    /** As settings spell it. */
    public String word() {
        return word;
    }
}
