package dev.runline.compiler.cbackend;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One scope of C identifiers, each as close to its name in the IR as C allows. */
final class Identifiers {
    private static final Set<String> RESERVED = Set.copyOf(List.of(
            Resources.read("reserved-words.txt").replaceAll("#.*", "").strip().split("\\s+")));

    /** What turns the name of a library function into that of its variant for another type. */
    private static final Pattern VARIANT = Pattern.compile("(f|l|[fd](16|32|64|128)x?|_unlocked)$");

    /** The names that the back end makes up. */
    private static final Pattern OURS = Pattern.compile(
            "(ir|STACK)_.*|u\\d{3,}_[a-z]+|(mem_)?(v\\d+)?(ptr|[us](8|16|32|64|\\d{3,})|f(16|80|128)|float|double)");

    private final @Nullable Identifiers outer;
    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> repeats = new HashMap<>();

    /** No name in this scope hides one that the outer scope has by now. */
    Identifiers(@Nullable Identifiers outer) {
        this.outer = outer;
    }

    /** Whether C can have this name as it is. */
    static boolean isLegal(String name) {
        return legal(name).equals(name);
    }

    String claim(String wanted) {
        return unique(legal(wanted));
    }

    /** For a name that is known to be legal. */
    String unique(String base) {
        String name = base;
        while ((outer != null && outer.taken.contains(name)) || !taken.add(name)) {
            name = base + (base.endsWith("_") ? "" : "_") + (repeats.merge(base, 1, Integer::sum) + 1);
        }
        return name;
    }

    private static String legal(String wanted) {
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < wanted.length(); i++) {
            char c = wanted.charAt(i);
            letters.append(c < 128 && Character.isLetterOrDigit(c) ? c : '_');
        }
        // Names that start with __ or with _ and a capital belong to the C compiler.
        boolean plain = wanted.length() > 1 && wanted.charAt(0) == '_' && Character.isLowerCase(letters.charAt(1));
        while (!plain && letters.length() > 0 && letters.charAt(0) == '_') {
            letters.deleteCharAt(0);
        }
        String name = (letters.isEmpty() || Character.isDigit(letters.charAt(0)) ? "v" : "") + letters;
        if (OURS.matcher(name).matches() || Prelude.defines(name)) {
            return "_" + Character.toLowerCase(name.charAt(0)) + name.substring(1);
        }
        return RESERVED.contains(name)
                        || RESERVED.contains(VARIANT.matcher(name).replaceFirst(""))
                ? name + "_"
                : name;
    }
}
