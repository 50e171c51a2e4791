package dev.runline.harness.fragment.bless;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A check line without its prefix, in which captures can still be renamed.
 *
 * @param suffix empty, or with its hyphen
 * @param gap the blanks between the colon and the pattern
 * @param actual the output that it was made from; empty for a line read from a test
 */
record Template(String suffix, String gap, List<Piece> pieces, String actual) {
    private static final Pattern BLOCK = Pattern.compile(
            "\\{\\{.*?}}|\\[\\[(?!\\[)([$A-Za-z_]\\w*)(?::((?:\\\\.|\\[(?:\\\\.|[^\\]])*+]|[^\\[\\]])*+))?]]");

    sealed interface Piece {}

    /** Text and regular expressions, as FileCheck reads them. */
    record Fixed(String pattern) implements Piece {}

    /**
     * A FileCheck variable.
     *
     * @param key what it stands for in the output, such as {@code %5}; {@code # 0} where the sigil is outside it
     * @param regex empty if it is not known
     * @param defines for a line read from a test, whether the variable is defined here; otherwise whether the value is
     */
    record Capture(String key, String name, String regex, boolean defines) implements Piece {
        /** Attribute groups, metadata and global variables outlive a function. */
        boolean isGlobal() {
            return "#@!".indexOf(key.charAt(0)) >= 0;
        }

        /** Whether its name is only a position, and so changes with the lines before it. */
        boolean isNumbered() {
            return isGlobal() || name.matches("(TMP|BB)\\d+(_\\d+)?");
        }
    }

    /** Each capture's key is its name. {@code regexes} has those of the variables defined so far, and gains this line's. */
    static Template parse(String suffix, String gap, String pattern, Map<String, String> regexes) {
        var pieces = new ArrayList<Piece>();
        int done = 0;
        for (Matcher block = BLOCK.matcher(pattern); block.find(); ) {
            String name = block.group(1);
            if (name != null) {
                if (block.group(2) != null) {
                    regexes.put(name, block.group(2));
                }
                pieces.add(new Fixed(pattern.substring(done, block.start())));
                pieces.add(new Capture(name, name, regexes.getOrDefault(name, ""), block.group(2) != null));
                done = block.end();
            }
        }
        pieces.add(new Fixed(pattern.substring(done)));
        return new Template(suffix, gap, pieces, "");
    }

    List<Capture> captures() {
        return pieces.stream()
                .filter(Capture.class::isInstance)
                .map(Capture.class::cast)
                .toList();
    }

    String pattern(Function<Capture, String> spelling) {
        var pattern = new StringBuilder();
        for (Piece piece : pieces) {
            pattern.append(piece instanceof Capture capture ? spelling.apply(capture) : ((Fixed) piece).pattern());
        }
        return pattern.toString();
    }

    /** The pattern without what differs between two lines that check the same. */
    String shape() {
        return pattern(capture -> "[[]]").replaceAll("[ \t]+", " ").strip();
    }

    /** With its captures replaced in order. */
    Template with(List<Capture> captures) {
        Iterator<Capture> next = captures.iterator();
        return new Template(
                suffix,
                gap,
                pieces.stream()
                        .map(piece -> piece instanceof Capture ? next.next() : piece)
                        .toList(),
                actual);
    }

    Template laidOut(String otherSuffix, String otherGap) {
        return new Template(otherSuffix, otherGap, pieces, actual);
    }
}
