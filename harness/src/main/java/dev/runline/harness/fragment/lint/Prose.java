package dev.runline.harness.fragment.lint;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a sentence from a pattern or a command. */
final class Prose {
    private static final Set<String> LABELS = words(
            "TODO FIXME NOTE NOTES XXX HACK BUG BUGS WARNING WARN ERROR INFO NB PS OK IMPORTANT CAUTION ATTENTION "
                    + "SEE EG IE EX EXAMPLE TBD WIP URL AUTHOR COPYRIGHT LICENSE SPDX NOLINT DISABLED DISABLE COM COMMENT DESCRIPTION "
                    + "PURPOSE SUMMARY USAGE REASON SOURCE REF REFERENCE TEST CASE STEP PR RDAR FILE DATE VERSION ID GIVEN WHEN THEN UTC_ARGS");
    private static final Set<String> MARKS_OF_INTENT = words("TODO FIXME DISABLED DISABLE XXX SKIP SKIPPED DONT XFAIL");
    private static final Set<String> FUNCTION_WORDS =
            words("the that this these those is are was were be been we it its should must can cannot will would "
                    + "does doesn't don't isn't can't won't has have which when whether because only here there an of with "
                    + "also both all each than but they no needs uses lines line sure");
    private static final Set<String> WEAK_WORDS = words("a to for in on and or not if as at by from over into");
    private static final Pattern CODE = Pattern.compile(
            "\\{\\{|\\[\\[|(?<!\\w)[%@$!][\\w.\"]|\\s=\\s|\\b(i\\d+|0x\\p{XDigit}+|[rxwvdsq]\\d+)\\b|^\\.\\w|^(ret|br|call|define|declare)\\b");
    private static final Pattern DIAGNOSTIC = Pattern.compile("(^|: )(error|warning|remark): ");

    private Prose() {}

    private static Set<String> words(String text) {
        return Set.of(text.split(" ", -1));
    }

    /** A word that heads a remark, such as TODO or PR1234, or that says a check is switched off on purpose. */
    static boolean isLabel(String word) {
        return LABELS.contains(word.replaceFirst("[-_]?\\d+$", ""))
                || Arrays.stream(word.toUpperCase(Locale.ROOT).split("[-_]", -1))
                        .anyMatch(MARKS_OF_INTENT::contains)
                || word.matches("DONT[A-Z]+|.*-SHOULD-BE");
    }

    static boolean isSentence(String text) {
        if (hasPattern(text) || DIAGNOSTIC.matcher(text).find()) {
            return false;
        }
        String[] words = text.toLowerCase(Locale.ROOT).split("[.,;]*(\\s+|$)", -1);
        long strong = Arrays.stream(words).filter(FUNCTION_WORDS::contains).count();
        long weak = Arrays.stream(words).filter(WEAK_WORDS::contains).count();
        return strong > 0 || (!isCode(text) && ((weak > 0 && words.length > 2) || text.matches("(?s).*[a-z]{2}[.?]")));
    }

    /** Whether it says with an arrow what becomes of something. */
    static boolean isExplanation(String text) {
        return text.matches("(?s).*(^|\\s)(=+>|--+>)\\s.*");
    }

    /** Whether it has what only FileCheck reads. */
    static boolean hasPattern(String text) {
        return (text.contains("{{") && text.contains("}}")) || (text.contains("[[") && text.contains("]]"));
    }

    static boolean isCode(String text) {
        return CODE.matcher(text).find() || DIAGNOSTIC.matcher(text).find();
    }
}
