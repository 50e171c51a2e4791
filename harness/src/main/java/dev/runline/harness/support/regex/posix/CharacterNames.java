package dev.runline.harness.support.regex.posix;

import java.util.List;

/** The names of POSIX's portable character set, as in {@code [[.hyphen.]]}. */
final class CharacterNames {
    /** In order of code. A slash parts synonyms, and a number jumps to that code. */
    private static final String NAMES = """
            NUL SOH STX ETX EOT ENQ ACK BEL/alert BS/backspace HT/tab LF/newline VT/vertical-tab FF/form-feed \
            CR/carriage-return SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC IS4/FS IS3/GS IS2/RS IS1/US \
            space exclamation-mark quotation-mark number-sign dollar-sign percent-sign ampersand apostrophe \
            left-parenthesis right-parenthesis asterisk plus-sign comma hyphen/hyphen-minus period/full-stop \
            slash/solidus zero one two three four five six seven eight nine colon semicolon less-than-sign \
            equals-sign greater-than-sign question-mark commercial-at 91 left-square-bracket \
            backslash/reverse-solidus right-square-bracket circumflex/circumflex-accent underscore/low-line \
            grave-accent 123 left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde DEL""";

    private CharacterNames() {}

    /** The byte with this name, or -1. */
    static int code(String name) {
        int code = 0;
        for (String entry : NAMES.split(" ", -1)) {
            if (Character.isDigit(entry.charAt(0))) {
                code = Integer.parseInt(entry);
            } else if (List.of(entry.split("/", -1)).contains(name)) {
                return code;
            } else {
                code++;
            }
        }
        return -1;
    }
}
