package dev.runline.harness.fragment.bless;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A module of LLVM IR as the tools print it.
 *
 * @param head its types and global variables
 * @param functions the lines of each definition, by its name with the {@code @}
 * @param tail its attribute groups and metadata
 */
record IrOutline(List<String> head, Map<String, List<String>> functions, List<String> tail) {
    static final String NAME = "(?:\"[^\"]*\"|[-\\w$.]+)";
    static final Pattern DEFINITION = Pattern.compile("\\s*define\\b[^@]*(@" + NAME + ")\\s*\\(");
    private static final Pattern UNCHECKED =
            Pattern.compile("$|[;$^]|(declare|target|source_filename|module asm|uselistorder\\w*) ");

    /** Empty unless the lines are one module with a function in it, and nothing else. */
    static Optional<IrOutline> of(List<String> lines) {
        var module = new IrOutline(new ArrayList<>(), new LinkedHashMap<>(), new ArrayList<>());
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            Matcher definition = DEFINITION.matcher(line);
            if (definition.lookingAt() && line.endsWith("{")) {
                int length = lines.subList(i, lines.size()).indexOf("}");
                if (length < 0 || module.functions.put(definition.group(1), lines.subList(i, i + length + 1)) != null) {
                    return Optional.empty();
                }
                i += length;
            } else if ((line.startsWith("@") || line.startsWith("%")) && module.functions.isEmpty()) {
                module.head.add(line);
            } else if (line.startsWith("!") || line.startsWith("attributes #")) {
                module.tail.add(line);
            } else if (!UNCHECKED.matcher(line).lookingAt()) {
                return Optional.empty();
            }
        }
        return module.functions.isEmpty() ? Optional.empty() : Optional.of(module);
    }

    /** A symbol's name without its {@code @} and quotes. */
    static String bare(String symbol) {
        return symbol.replaceFirst("^@", "").replace("\"", "");
    }

    Set<String> types() {
        return head.stream()
                .filter(line -> line.contains(" = type "))
                .map(line -> line.substring(1, line.indexOf(" = type ")))
                .collect(Collectors.toSet());
    }
}
