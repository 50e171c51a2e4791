package dev.runline.compiler.cbackend;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The top of the C file: those definitions of {@code prelude.txt} that the module needs, and then its types. */
final class Prelude {
    private static final Pattern WORD = Pattern.compile("\\w+");
    private static final Map<String, String> SECTIONS = new LinkedHashMap<>();

    static {
        String[] parts = Resources.read("prelude.txt").split("(?m)^== ", -1);
        for (String part : Arrays.asList(parts).subList(1, parts.length)) {
            int end = part.indexOf('\n');
            SECTIONS.put(part.substring(0, end), part.substring(end + 1));
        }
    }

    private final Set<String> used = new HashSet<>(Set.of("always"));
    private final Set<String> declarations = new LinkedHashSet<>();

    static boolean defines(String name) {
        return SECTIONS.containsKey(name);
    }

    /** Includes the section of that name with those that it mentions, and returns the name. */
    String use(String name) {
        if (used.add(name)) {
            for (Matcher words = WORD.matcher(requireNonNull(SECTIONS.get(name), name)); words.find(); ) {
                if (defines(words.group())) {
                    use(words.group());
                }
            }
        }
        return name;
    }

    String call(String name, Object... arguments) {
        return Syntax.call(use(name), arguments);
    }

    /** Adds a declaration after those so far, unless it is among them. */
    void declare(String declaration) {
        declarations.add(declaration);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        SECTIONS.forEach((name, section) -> text.append(used.contains(name) ? section + "\n" : ""));
        declarations.forEach(declaration -> text.append(declaration).append('\n'));
        return text.toString();
    }
}
