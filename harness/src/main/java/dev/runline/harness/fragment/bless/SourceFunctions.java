package dev.runline.harness.fragment.bless;

import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds where a C or C++ test defines a function, from its symbol and the text alone. */
final class SourceFunctions {
    private static final Pattern LENGTH = Pattern.compile("\\d+");

    /** How far a parameter list and what follows it may run. */
    private static final int MAX_HEADER_LINES = 12;

    private SourceFunctions() {}

    /** The first line of the first definition at or after {@code from}, counted from 0. */
    static OptionalInt find(TestText text, String symbol, int from) {
        Pattern call = Pattern.compile("(?<![\\w.~])" + Pattern.quote(sourceName(symbol)) + "\\s*\\(");
        for (int i = from; i < text.end(); i++) {
            Matcher name = call.matcher(text.line(i));
            if (name.find() && isHeader(text, i, name.start())) {
                while (i > from && text.line(i - 1).matches("\\s*(?!//)[\\w\\[][^;{}]*(?<![:\\\\])")) {
                    i--;
                }
                return OptionalInt.of(i);
            }
        }
        return OptionalInt.empty();
    }

    private static boolean isHeader(TestText text, int line, int column) {
        String before = text.line(line).substring(0, column).replaceAll("__\\w+\\s*\\(.*\\)", "");
        if (before.matches(".*([(=;{#!]|//|\\breturn\\b).*")) {
            return false;
        }
        String after = IntStream.range(line, Math.min(text.end(), line + MAX_HEADER_LINES))
                .mapToObj(i -> text.line(i).substring(i == line ? column : 0).replaceFirst("//.*", ""))
                .collect(Collectors.joining(" "));
        return after.matches("[^;{}]*\\{.*");
    }

    /** The last part of a name that is mangled as in the Itanium ABI, or the symbol itself. */
    private static String sourceName(String symbol) {
        Matcher start = Pattern.compile("_ZL?(N[KVRO]*)?(?=\\d)").matcher(symbol);
        if (!start.lookingAt()) {
            return symbol;
        }
        String name = symbol;
        Matcher length = LENGTH.matcher(symbol);
        int at = start.end();
        while (length.region(at, symbol.length()).lookingAt() && length.group().length() < 5) {
            at = Math.min(symbol.length(), length.end() + Integer.parseInt(length.group()));
            name = symbol.substring(length.end(), at);
            if (start.group(1) == null) {
                break;
            }
        }
        return symbol.startsWith("D", at) && start.group(1) != null ? "~" + name : name;
    }
}
