package dev.runline.harness.support.regex.posix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegexTest {
    private static int[] find(String pattern, String text) throws RegexException {
        return new Regex(pattern, false).find(text.getBytes(ISO_8859_1), 0, text.length(), Regex.countGroups(pattern));
    }

    @Test
    void theLongestAlternativeWins() throws RegexException {
        assertThat(find("a|ab|abc", "xabcd")).containsExactly(1, 4);
    }

    @Test
    void theLeftmostMatchWinsOverOneThatEndsSooner() throws RegexException {
        assertThat(find("abcd|c", "abcd")).containsExactly(0, 4);
    }

    @Test
    void anAlternativeAfterOneThatCanBeEmptyIsLeftOutAsInLlvm() throws RegexException {
        assertThat(find("(a*|b)c", "bc")).startsWith(1, 2);
        assertThat(find("(b|a*)c", "bc")).startsWith(0, 2);
    }

    @Test
    void earlierGroupsTakeAllThatTheyCan() throws RegexException {
        assertThat(find("(a|ab)(c|bcd)(d*)", "abcd")).containsExactly(0, 4, 0, 2, 2, 3, 3, 4);
    }

    @Test
    void onlyAnExplicitSetTakesANewline() throws RegexException {
        assertThat(find("a(.|[^x])b", "a\nb")).isNull();
        assertThat(find("a$[[:space:]]^b", "a\nb")).containsExactly(0, 3);
    }

    @Test
    void aBackReferenceCanMoveTheMatchOn() throws RegexException {
        assertThat(find("([a-z]+) \\1", "ab cd\nxab ab")).containsExactly(7, 12, 7, 9);
    }

    @Test
    void aLongMatchNeedsNoStack() throws RegexException {
        String text = "x" + "ab".repeat(500_000) + "x";
        assertThat(find("x(a|b)*x", text)).startsWith(0, text.length());
        assertThat(find("(x)(a|b)*\\1", text)).startsWith(0, text.length());
    }

    @Test
    void moreStatesThanTheCacheHoldsStillMatch() throws RegexException {
        var random = new Random(1);
        var text = new StringBuilder();
        random.ints(50_000, 'a', 'c').forEach(text::appendCodePoint);
        assertThat(find("[ab]*a[ab]{20}", text.toString())).containsExactly(0, text.lastIndexOf("a", 49_979) + 21);
    }

    @Test
    void substringSearchAgreesWithIndexOf() {
        var random = new Random(2);
        for (int i = 0; i < 2000; i++) {
            var text = new StringBuilder();
            random.ints(400, 'a', 'd').forEach(text::appendCodePoint);
            int start = random.nextInt(200);
            String needle = text.substring(start, start + 1 + random.nextInt(i % 2 == 0 ? 6 : 200));
            int from = random.nextInt(100);
            int to = 300 + random.nextInt(101);
            byte[] upper = text.toString().toUpperCase(Locale.ROOT).getBytes(ISO_8859_1);
            int expected = text.substring(0, to).indexOf(needle, from);
            assertThat(new Substring(needle, false).find(text.toString().getBytes(ISO_8859_1), from, to))
                    .isEqualTo(expected);
            assertThat(new Substring(needle, true).find(upper, from, to)).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "", "a|", "(a", "a)", "*a", "a+?", "^*", "a{256}", "a{2,1}", "[a", "[z-a]", "[[:x:]]", "\\1", "a\\"
            })
    void refuses(String pattern) {
        assertThatThrownBy(() -> Regex.countGroups(pattern)).isInstanceOf(RegexException.class);
    }
}
