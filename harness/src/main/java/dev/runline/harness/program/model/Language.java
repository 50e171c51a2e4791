package dev.runline.harness.program.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The language of a source file, which its suffix decides. */
public enum Language {
    C("c", ".c"),
    CXX("c++", ".cpp .cc .cxx .C"),
    LLVM("llvm", ".ll .bc"),
    FORTRAN("fortran", ".f .for .f77"),
    KALEIDOSCOPE("kal", ".kal .tkal");

    private final String word;
    private final String suffixes;

    Language(String word, String suffixes) {
        this.word = word;
        this.suffixes = suffixes;
    }

    public static Optional<Language> of(Path file) {
        String suffix = suffix(file);
        return Stream.of(values())
                .filter(each -> List.of(each.suffixes.split(" ", -1)).contains(suffix))
                .findFirst();
    }

    /** The file's name without its last suffix. */
    public static String stem(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return dot > 0 ? name.substring(0, dot) : name;
    }

    /** What {@link #stem} leaves out, with its dot. */
    public static String suffix(Path file) {
        return String.valueOf(file.getFileName()).substring(stem(file).length());
    }

    /** As settings spell it. */
    public String word() {
        return word;
    }
}
