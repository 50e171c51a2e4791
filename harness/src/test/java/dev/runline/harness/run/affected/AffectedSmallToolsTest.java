package dev.runline.harness.run.affected;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.Suites;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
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

    /** Functions on the last page of code only get traps, so a static C library follows them. */
    private static final String ROOM_FOR_STUBS = "-static -o tool";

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

    private Result afterChange(String source, String flags) throws IOException {
        build(source, flags);
        record();
        build(source, flags + " -DCHANGED");
        return affected();
    }

    private void assertChangeIsFound(String source, String flags) throws IOException {
        assertThat(afterChange(source, flags).verdict()).isEqualTo(Verdict.FAIL);
    }

    @Test
    void theSizeOfUnusedDataAffectsNoTest() throws IOException {
        String source = """
                extern void *stdout;
                int fflush(void *);
                long head[16] = {1}, pad[COUNT] = {1}, tail[17] = {1};
                char aligned[64] __attribute__((aligned(32)));
                long unused(int i) { return head[i] + pad[i] + tail[i] + aligned[i]; }
                int main(void) { return fflush(stdout); }
                """;
        String flags = "-fno-toplevel-reorder -malign-data=abi -o tool -DCOUNT=";
        build(source, flags + 20);
        record();
        for (int count = 21; count < 24; count++) {
            build(source, flags + count);
            assertThat(affected().code()).isEqualTo(ResultCode.UNAFFECTED);
        }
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
    void tablesThatChangePlacesBehindAPointer() throws IOException {
        assertChangeIsFound("""
                #define A static const int a[] = {1, 2, 3, 4};
                #define B static const int b[] = {5, 6, 7, 8};
                EITHER(B A, A B)
                static const int before[] = {9, 10, 11, 12};
                int unused(long i) { return before[i] + EITHER(b, a)[i]; }
                APART int at(const int *table, long i) { return table[i]; }
                int main(void) { printf("%d", at(EITHER(a, b) - 1, 1)); }
                """, "-fpie -pie -o tool");
    }

    @Test
    void whatFollowsAnArrayThatAFunctionWalksMayChangePlaces() throws IOException {
        String source = """
                static const int walked[] = {9, 10, 11, 12};
                #define A static const int a[] = {1, 2, 3, 4};
                #define B static const int b[] = {5, 6, 7, 8};
                EITHER(B A, A B)
                int unused(long i) { return walked[i] + a[i] + b[i]; }
                int main(void) {
                  const int *first, *last;
                  __asm__("lea walked(%%rip), %0; lea walked+12(%%rip), %1" : "=r"(first), "=r"(last));
                  printf("%d", *first + *last);
                }
                """;
        String flags = "-fno-toplevel-reorder -fpie -pie -o tool";
        assertThat(afterChange(source, flags).code()).isEqualTo(ResultCode.UNAFFECTED);
    }

    @Test
    void aPointerThatMovesInThePaddingBeforeItsTable() throws IOException {
        assertChangeIsFound("""
                static const int table[] = {1, 2, 3, 4, 5, 6, 7, 8};
                static const char before[33] = {1};
                const char *unused(void) { return before; }
                APART int at(const int *table, long i) { return table[i]; }
                int main(void) { printf("%d", at(table - EITHER(1, 2), 3)); }
                """, "-fpie -pie -o tool");
    }

    @Test
    void aLongStaticListIsFollowedOnASmallStack() throws Exception {
        int length = 10_000;
        var source = new StringBuilder("void *n0; int main(void) {}\n");
        for (int i = 1; i <= length; i++) {
            source.append((i < length ? "static " : "") + "void *n" + i + " = &n" + (i - 1) + ";\n");
        }
        build(source.toString(), "-O0 -rdynamic -o tool");
        var graph =
                new CodeGraph(LinkedParts.read(suite.source().resolve("tool").toFile(), 0));
        var usage = new FutureTask<>(() -> graph.partsUsedBy(List.of()));
        new Thread(null, usage, "small stack", 128 << 10).start();
        assertThat(usage.get().shared().cardinality()).isGreaterThan(length);
    }

    @Test
    void aFunctionThatOnlyThreadsExecute() throws IOException {
        assertChangeIsFound("""
                #include <pthread.h>
                #define STEP(name, next) APART int name(int n) { return next(n) + next(n + 1); }
                APART int last(int n) { return n + EITHER(1, 2); }
                STEP(a, last) STEP(b, a) STEP(c, b) STEP(d, c) STEP(e, d) STEP(f, e)
                static pthread_barrier_t start;
                static _Atomic int sum;
                static void *work(void *none) { return pthread_barrier_wait(&start), sum += f(0), none; }
                int main(void) {
                  pthread_t threads[8];
                  pthread_barrier_init(&start, 0, 8);
                  for (int i = 0; i < 8; i++) pthread_create(threads + i, 0, work, 0);
                  for (int i = 0; i < 8; i++) pthread_join(threads[i], 0);
                  printf("%d", sum);
                }
                """, "-pthread " + ROOM_FOR_STUBS);
    }

    @Test
    void assemblyThatIsEnteredInTheMiddle() throws IOException {
        assertChangeIsFound("""
                __asm__(".text; .p2align 4; .type whole,@function; whole: xor %edi,%edi;"
                        "1: lea " EITHER("1", "2") "(%rdi),%eax; ret; .size whole,.-whole;"
                        ".p2align 4; .type rest,@function; rest: jmp 1b; .size rest,.-rest");
                int rest(int);
                int main(void) { printf("%d", rest(5)); }
                """, ROOM_FOR_STUBS);
    }

    @Test
    void aToolThatPatchesItsOwnCodeRunsEachTime() throws IOException {
        build("""
                #include <string.h>
                #include <sys/mman.h>
                APART __attribute__((patchable_function_entry(5))) int patched(void) { return 0; }
                int main(void) {
                  mprotect((void *)((long)patched & -4096), 4096, PROT_READ | PROT_WRITE | PROT_EXEC);
                  memcpy(patched, "\\x0F\\x1F\\x44\\0", 5);
                  return patched();
                }
                """, "-o tool");
        suite.file("expected", "");
        Result result = affected();
        assertThat(result.verdict()).isEqualTo(Verdict.PASS);
        assertThat(result.notes()).anyMatch(note -> note.contains("runs every time, since it writes to its own code"));
    }

    @Test
    void aMalformedFileIsComparedAsAWhole() throws IOException {
        // The loader does not mind an entry of .eh_frame that is longer than the section.
        String source = """
                int unused(void) { return EITHER(1, 2); }
                int main(void) {}
                """;
        suite.file("expected", "");
        for (String flags : List.of("", "-DCHANGED ")) {
            build(source, flags + "-o tool");
            run("objcopy", "--dump-section=.eh_frame=frames", "tool", "copy");
            Path tool = suite.source().resolve("tool");
            byte[] bytes = Files.readAllBytes(tool);
            String frames = Files.readString(suite.source().resolve("frames"), ISO_8859_1);
            bytes[new String(bytes, ISO_8859_1).indexOf(frames) + 3] = 0x7F;
            Files.write(tool, bytes);
            assertThat(affected().verdict()).isEqualTo(Verdict.PASS);
            assertThat(affected().code()).isEqualTo(ResultCode.UNAFFECTED);
        }
        assertThat(suite.messages()).hasSize(2).allMatch(message -> message.contains("is compared as a whole"));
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
