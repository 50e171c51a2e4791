package dev.runline.harness.program.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Reads and sifts the flags of a compiler driver such as gcc or clang. */
public final class CompilerFlags {
    private static final Pattern PASSES_ON = Pattern.compile("-mllvm|-X(clang|linker|assembler|preprocessor)");

    private CompilerFlags() {}

    /** Each flag together with its argument, as in {@code -isystem DIR}. */
    public static List<List<String>> grouped(List<String> flags) {
        var groups = new ArrayList<List<String>>();
        for (int at = 0; at < flags.size(); ) {
            String flag = flags.get(at);
            boolean paired = at + 1 < flags.size()
                    && flag.startsWith("-")
                    && (PASSES_ON.matcher(flag).matches() || !flags.get(at + 1).startsWith("-"));
            int end = at + (paired ? 2 : 1);
            groups.add(List.copyOf(flags.subList(at, end)));
            at = end;
        }
        return groups;
    }

    public static List<String> without(List<String> flags, Predicate<List<String>> unwanted) {
        return grouped(flags).stream()
                .filter(unwanted.negate())
                .flatMap(List::stream)
                .toList();
    }

    /** Without those whose first word matches the regular expression. */
    public static List<String> without(List<String> flags, String unwanted) {
        return without(flags, group -> group.get(0).matches(unwanted));
    }

    /** The first that matches the regular expression, and is no other flag's argument. */
    public static Optional<String> first(List<String> flags, String wanted) {
        return grouped(flags).stream()
                .map(group -> group.get(0))
                .filter(flag -> flag.matches(wanted))
                .findFirst();
    }

    /** Without a standard of the other language, which clang refuses. */
    public static List<String> forLanguage(List<String> flags, boolean cxx) {
        return without(flags, cxx ? "--?std=(c|gnu|iso9899:)\\d.*" : "--?std=(c|gnu)\\+\\+.*");
    }

    /** Builds run in the sources' folder, so files that would be left in the working folder go beside the object. */
    public static List<String> savingBesideObjects(List<String> flags) {
        return flags.stream()
                .map(flag -> flag.replaceFirst("^--?(save-(stats|temps))(=cwd)?$", "-$1=obj"))
                .toList();
    }
}
