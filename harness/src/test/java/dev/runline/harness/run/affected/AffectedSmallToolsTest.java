package dev.runline.harness.run.affected;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.Suites;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes that leave the bytes of each executed function as they were, and tools that notice breakpoints. */
class AffectedSmallToolsTest {
    private static final String PRELUDE = """
            int printf(const char *, ...), puts(const char *);
            #define APART __attribute__((noipa))
            #ifdef CHANGED
            #define EITHER(original, changed) changed
            #else
            #define EITHER(original, changed) original
            #endif
            """;

    private Suites suite = new Suites(Path.of(""));

    @BeforeEach
    void makeSuite(@TempDir Path root) throws IOException {
        suite = Suites.toml(root, "path = ['.']\n").file("a.t", "RUN: tool > %t\nRUN: diff %t %S/expected\n");
    }

    private String run(String program, String... arguments) throws IOException {
        Query query = Suites.peer(suite.source(), program, arguments);
        assertThat(query.exit().succeeded()).as(query.errors()).isTrue();
        return query.output();
    }

    private void build(String source, String flags) throws IOException {
        suite.file("source.c", PRELUDE + source);
        run("gcc", ("-O2 -Wl,--emit-relocs source.c " + flags).split(" ", -1));
    }

    private Result affected() throws IOException {
        return requireNonNull(suite.affected().get("a.t"));
    }

    private void record() throws IOException {
        suite.file("expected", run(suite.source().resolve("tool").toString()));
        assertThat(affected().verdict()).isEqualTo(Verdict.PASS);
        assertThat(suite.messages()).isEmpty();
        assertThat(affected().code()).isEqualTo(ResultCode.UNAFFECTED);
    }

    private void assertChangeIsFound(String source, String flags) throws IOException {
        build(source, flags);
        record();
        build(source, flags + " -DCHANGED");
        assertThat(affected().verdict()).isEqualTo(Verdict.FAIL);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"<\"", "\"\\303\\251: \"", "\"\\1: \"", "L\"wide \""})
    void aStringThatSharesAnotherTail(String head) throws IOException {
        assertChangeIsFound("""
                #define SHOW(text) printf(sizeof *text == 1 ? "%s" : "%ls", text)
                void unused(void) { SHOW(PREFIX("=")), SHOW(PREFIX(">")); }
                int main(void) { SHOW(HEAD EITHER("=", ">")); }
                """.replace("HEAD", head).replace("PREFIX(", head.startsWith("L") ? "(L" : "("), "-o tool");
    }

    @Test
    void assemblyThatFallsThroughToAnotherFunction() throws IOException {
        assertChangeIsFound("""
                #define FUNCTION(name, code) ".type " #name ",@function; " #name ": " code "; .size " #name ",.-" #name ";"
                __asm__(".text;" FUNCTION(one, "mov $1,%eax") EITHER("", FUNCTION(more, "inc %eax")) FUNCTION(end, "ret"));
                int one(void);
                int main(void) { printf("%d", one()); }
                """, "-o tool");
    }

    @Test
    void tablesThatChangePlacesBehindAnOffset() throws IOException {
        assertChangeIsFound("""
                #define A static const int a[] = {1, 2, 3, 4};
                #define B static const int b[] = {5, 6, 7, 8};
                EITHER(B A, A B)
                static const int before[] = {9, 10, 11, 12};
                int unused(long i) { return before[i] + EITHER(b, a)[i]; }
                APART int used(long i) { return EITHER(a, b)[i - 1]; }
                int main(void) { printf("%d", used(1)); }
                """, "-fno-pie -no-pie -o tool");
    }

    @Test
    void aLibraryThatNowCallsItsOwnDefinition() throws IOException {
        String library = """
                void unused(void) { puts(""); }
                int hook(void) { return 1; }
                int ask(void) { return hook(); }
                """;
        build(library, "-fPIC -shared -o libask.so");
        build("""
                int ask(void);
                int hook(void) { return 2; }
                int main(void) { printf("%d", ask()); }
                """, "-L. -lask -Wl,-rpath,$ORIGIN -o tool");
        record();
        build(library, "-fPIC -shared -o libask.so -Wl,-Bsymbolic-functions");
        assertThat(affected().verdict()).isEqualTo(Verdict.FAIL);
    }

    @Test
    void aToolThatHandlesSigtrapGetsItsPlainVerdict() throws IOException {
        build("""
                #include <signal.h>
                static void ignore(int number) {}
                int main(void) { signal(SIGTRAP, ignore), raise(SIGTRAP), raise(SIGTRAP); }
                """, "-o tool");
        suite.file("a.t", "RUN: not --crash tool\n");
        Result result = affected();
        assertThat(result.verdict()).isEqualTo(Verdict.FAIL);
        assertThat(result.notes()).anyMatch(note -> note.contains("runs every time, since it uses SIGTRAP"));
    }

    @Test
    void aToolThatReadsItsOwnCodeGetsItsPlainVerdictEachTime() throws IOException {
        build("""
                void unused(void) {}
                int main(void) { return *(volatile unsigned char *)unused == 0xCC; }
                """, "-o tool");
        suite.file("expected", "");
        for (int round = 0; round < 2; round++) {
            Result result = affected();
            assertThat(result.verdict()).isEqualTo(Verdict.PASS);
            assertThat(result.notes()).anyMatch(note -> note.contains("warning: it failed with breakpoints"));
        }
    }
}
