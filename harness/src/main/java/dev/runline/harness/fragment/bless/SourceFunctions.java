package dev.runline.harness.fragment.bless;

import java.util.List;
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

    /** Each operator's code in a mangled name, and then its spelling. */
    private static final List<String> OPERATORS =
            List.of(("nw new na new[] dl delete da delete[] ps + ng - ad & de * co ~"
                            + " pl + mi - ml * dv / rm % an & or | eo ^ aS = pL += mI -= mL *= dV /= rM %= aN &= oR |= eO ^= ls << rs >>"
                            + " lS <<= rS >>= eq == ne != lt < gt > le <= ge >= ss <=> nt ! aa && oo || pp ++ mm -- cm , pm ->* pt ->"
                            + " cl () ix []")
                    .split(" "));

    private SourceFunctions() {}

    /** Whether the symbol is one of those that a compiler makes up: initialisers, thunks and outlined regions. */
    static boolean isGenerated(String symbol) {
        return symbol.matches("(__cxx_global_|_GLOBAL__|__clang_|__omp_|_ZT[hvcWH]).*|.*\\.omp[_.].*");
    }

    /** The first line of the first definition at or after {@code from}, counted from 0. */
    static OptionalInt find(TestText text, String symbol, int from) {
        Pattern call = Pattern.compile("(?<![\\w.~])" + namePattern(symbol) + "\\s*\\(");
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

    /** A regular expression for the last part of a name that is mangled as in the Itanium ABI, or for the symbol itself. */
    private static String namePattern(String symbol) {
        Matcher start = Pattern.compile("_ZL?(N[KVRO]*)?").matcher(symbol);
        if (!start.lookingAt()) {
            return Pattern.quote(symbol);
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
        if (start.group(1) == null && at > start.end()) {
            return Pattern.quote(name);
        } else if (symbol.startsWith("cv", at)) {
            return "operator\\s+(?!new\\b|delete\\b)\\w[^(]*";
        }
        int operator = OPERATORS.indexOf(symbol.substring(at, Math.min(symbol.length(), at + 2)));
        return operator >= 0 && operator % 2 == 0
                ? "operator\\s*" + Pattern.quote(OPERATORS.get(operator + 1))
                : Pattern.quote(symbol.startsWith("D", at) ? "~" + name : name);
    }
}
