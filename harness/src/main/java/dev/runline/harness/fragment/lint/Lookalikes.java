package dev.runline.harness.fragment.lint;

import dev.runline.harness.filecheck.CheckDirective;
import dev.runline.harness.filecheck.DirectiveScanner;
import dev.runline.harness.fragment.script.Keyword;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds directives that only look right, as after being pasted from a web page or typed on another keyboard. */
final class Lookalikes {
    private static final String CYRILLIC_AND_GREEK =
            "\u0410\u0412\u0421\u0415\u041D\u0406\u041A\u041C\u041E\u0420\u0405\u0422\u0425\u0423"
                    + "\u0391\u0392\u0395\u0397\u0399\u039A\u039C\u039D\u039F\u03A1\u03A4\u03A7\u03A5";
    private static final String LATIN = "ABCEHIKMOPSTXY" + "ABEHIKMNOPTXY";
    private static final Set<String> KEYWORDS =
            Arrays.stream(Keyword.values()).map(Keyword::name).collect(Collectors.toSet());

    private Lookalikes() {}

    /** A finding for each line that would have a directive of the runner's, or under these prefixes, if it were ASCII. */
    static List<Finding> in(SourceLines source, Collection<String> prefixes) {
        List<String> names =
                Stream.concat(prefixes.stream(), KEYWORDS.stream()).distinct().toList();
        var findings = new ArrayList<Finding>();
        for (int number = 1; number <= source.lines().size(); number++) {
            String line = source.line(number);
            int first = IntStream.range(0, line.length())
                    .filter(i -> line.charAt(i) > '~')
                    .findFirst()
                    .orElse(-1);
            if (first < 0 || new DirectiveScanner(line, names, List.of("COM")).next() != null) {
                continue;
            }
            String plain = line.chars().mapToObj(Lookalikes::plain).collect(Collectors.joining());
            CheckDirective meant = new DirectiveScanner(plain, names, List.of()).next();
            if (meant != null && plain.substring(0, meant.start()).matches("\\W*")) {
                int at = IntStream.range(meant.start(), line.length())
                        .filter(i -> line.charAt(i) > '~')
                        .findFirst()
                        .orElse(first);
                findings.add(new Finding(
                        source.file(),
                        number,
                        at + 1,
                        "this line is ignored, since it has the character " + code(line.charAt(at)) + "; retype '"
                                + plain.substring(meant.start(), meant.bodyStart()) + "' in ASCII"));
            }
        }
        return findings;
    }

    static Optional<String> invisibleIn(String text) {
        return text.chars()
                .filter(c -> c > '~' && isInvisible(c))
                .mapToObj(Lookalikes::code)
                .findFirst();
    }

    private static boolean isInvisible(int c) {
        return Character.getType(c) == Character.FORMAT || Character.isSpaceChar(c);
    }

    private static String plain(int c) {
        if (c <= '~') {
            return Character.toString(c);
        } else if (Character.getType(c) == Character.DASH_PUNCTUATION || c == '\u2212' || c == '\u00AD') {
            return "-";
        } else if (CYRILLIC_AND_GREEK.indexOf(c) >= 0) {
            return Character.toString(LATIN.charAt(CYRILLIC_AND_GREEK.indexOf(c)));
        }
        return isInvisible(c) ? "" : Normalizer.normalize(Character.toString(c), Normalizer.Form.NFKC);
    }

    private static String code(int c) {
        return String.format(Locale.ROOT, "U+%04X", c);
    }
}
