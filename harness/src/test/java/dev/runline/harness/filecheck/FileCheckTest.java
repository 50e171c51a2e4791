package dev.runline.harness.filecheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.tool.Invocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileCheckTest {
    @TempDir
    Path directory;

    private ToolRun run(String checks, String input, String... options) throws IOException {
        return new Example(checks, input, List.of(options)).run(directory);
    }

    /** A slash stands for a newline. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            0; CHECK: a/CHECK: b;                                    a/x/b;
            1; CHECK: b/CHECK: a;                                    a/b;
            0; CHECK: a/CHECK-NEXT: b/CHECK-SAME: c/CHECK-EMPTY:;    a/b c//d;
            1; CHECK: a/CHECK-NEXT: b;                               a//b;
            1; CHECK: a/CHECK-SAME: b;                               a/b;
            1; CHECK: a/CHECK-EMPTY:;                                a/b;
            1; CHECK: a/CHECK-NOT: x/CHECK: b;                       a x b;
            0; CHECK: a/CHECK-NOT: x/CHECK: b;                       x a b x;
            0; CHECK-DAG: b/CHECK-DAG: a;                            a b;
            1; CHECK-DAG: a/CHECK-DAG: a;                            a;
            0; CHECK-DAG: a/CHECK-DAG: a;                            a;          --allow-deprecated-dag-overlap
            1; CHECK-DAG: b/CHECK-NOT: x/CHECK-DAG: a;               a b;
            1; CHECK-LABEL: f/CHECK: x/CHECK-LABEL: g;               f/g/x/g;
            0; CHECK-COUNT-3: a;                                     aaa;
            1; CHECK-COUNT-4: a;                                     aaa;
            0; CHECK{LITERAL}: [[a]] {{b}};                          [[a]] {{b}};
            0; COM: CHECK: x/CHECK: a;                               a;
            0; CHECK: [[R:r[0-9]+]] =/CHECK: use [[R]];              r12 =/use r12;
            1; CHECK: [[R:r[0-9]+]] =/CHECK: use [[R]];              r12 =/use r13;
            1; CHECK: [[R:.+]]=/CHECK: [[R]]{{$}};                   a.c=/abc;
            0; CHECK: [[#%#.4x,A:]]/CHECK: [[#A+1]] [[#%d,0-A]];     0x00ff/0x0100 -255;
            0; CHECK: [[#mul(N,N)]];                                 18446744073709551616; -D#N=0x100000000
            1; CHECK: [[#0-1]];                                      -1;
            0; /CHECK: [[@LINE+1]] [[#@LINE]];                       3 2;
            1; CHECK-NOT: [[UNDEFINED]];                             a;
            1; CHECK: [[X:a]]/CHECK-LABEL: f/CHECK: [[X]];           a f a;      --enable-var-scope
            0; CHECK: [[$X:a]]/CHECK-LABEL: f/CHECK: [[$X]];         a f a;      --enable-var-scope
            1; CHECK: a;                                             a x;        --implicit-check-not=x
            1; CHECK: a;                                             a b;        --match-full-lines
            0; CHECK: a b;                                           a   b;
            1; CHECK: a b;                                           a   b;      -strict-whitespace=true
            0; CHECK: a{{[b]}};                                      AB;         --ignore-case
            2; CHECK: a;                                             a;          --check-prefixes=CHECK,B
            2; CHECK-NEXT: a;                                        a;
            2; CHECK: a/CHECK_NEXT: b;                               a/b;
            2; CHECK: {{a**}};                                       a;
            2; CHECK: a;                                             a;          -D#X=
            1; CHECK: a;                                             a;          --no-such-option
            """)
    void status(int status, String checks, String input, String option) throws IOException {
        String[] options = option == null ? new String[0] : new String[] {option};
        assertThat(run(checks.replace('/', '\n') + "\n", input.replace('/', '\n'), options)
                        .status())
                .isEqualTo(status);
    }

    @Test
    void aFailureShowsTheDirectiveTheInputAndTheNearestMiss() throws IOException {
        assertThat(run("CHECK: ret i32\n", "add\nret i64\n").err()).isEqualTo("""
                c:1:8: error: CHECK: expected string not found in input
                CHECK: ret i32
                       ^
                <stdin>:1:1: note: scanning from here
                add
                ^
                <stdin>:2:1: note: possible intended match here
                ret i64
                ^

                Input file: <stdin>
                Check file: c

                -dump-input=help explains the following input dump.

                Input was:
                <<<<<<
                           1: add\s
                check:1'0     X~~~ error: no match found
                           2: ret i64\s
                check:1'0     ~~~~~~~~
                check:1'1     ?        possible intended match
                >>>>>>
                """);
    }

    @Test
    void optionsComeFromTheEnvironmentAndFromResponseFiles() throws IOException {
        Files.writeString(directory.resolve("c"), "A: [[X]]\n");
        Files.writeString(directory.resolve("in"), "a b\n");
        Files.writeString(directory.resolve("more"), "c\n'-DX=a b' --input-file in");
        var environment = Map.of("FILECHECK_OPTS", "-check-prefix A");
        assertThat(ToolRun.of(new FileCheck(), directory, "", environment, List.of("@more")))
                .isEqualTo(new ToolRun(0, ""));
    }

    @Test
    void invalidBytesInAnArgumentMatchThemselves() throws IOException {
        assertThat(run("CHECK: [[X]]\n", "caf\351\n", "-DX=caf\uDCE9").status()).isZero();
        assertThat(run("CHECK: [[X]]\n", "caf\350\n", "-DX=caf\uDCE9").status()).isOne();
    }

    @Test
    void onlyTheReturnBeforeANewlineGoes() throws IOException {
        assertThat(run("CHECK: a{{$}}\r\n", "a\r\n").status()).isZero();
        assertThat(run("CHECK: a{{$}}\r\n", "a\r\r\n").status()).isOne();
        assertThat(run("CHECK: a{{.$}}\r\n", "a\r\r\n\n").status()).isZero();
    }

    @Test
    void devStdinIsTheCommandsOwn() throws IOException {
        assertThat(run("CHECK: a\n", "a", "--input-file=/dev/stdin")).isEqualTo(new ToolRun(0, ""));
    }

    @Test
    void aLongPipeArrivesWhole() throws IOException {
        Files.writeString(directory.resolve("c"), "CHECK-COUNT-2000000: 12345678\nCHECK-NEXT: end\n");
        var bytes = new ByteArrayInputStream(("12345678\n".repeat(2_000_000) + "end").getBytes(UTF_8));
        InputStream pipe = new SequenceInputStream(InputStream.nullInputStream(), bytes);
        var sink = OutputStream.nullOutputStream();
        assertThat(new FileCheck().run(new Invocation(List.of("c"), directory, Map.of(), pipe, sink, sink)))
                .isZero();
    }

    @Test
    void aLargeFileGivesWhatTheSameBytesOnStdinGive() throws IOException {
        String input = "a \t b\r\n".repeat(1_000_000) + "end";
        Files.writeString(directory.resolve("large"), input);
        assertThat(run("CHECK-COUNT-1000000: a b\nCHECK-NEXT: end\n", "", "--input-file=large"))
                .isEqualTo(new ToolRun(0, ""));
        for (String checks : List.of("CHECK: b\nCHECK-NOT: end\n", "CHECK: {{a**}}\n")) {
            ToolRun piped = run(checks, input, "--dump-input=never");
            assertThat(piped.status()).isPositive();
            assertThat(run(checks, "", "--dump-input=never", "--input-file=large"))
                    .isEqualTo(new ToolRun(piped.status(), piped.err().replace("<stdin>", "large")));
        }
    }

    @Test
    void lengthNeedsNoStackAndDepthIsRefused() throws IOException {
        assertThat(run("CHECK: [[#0" + "+1".repeat(100_000) + "]]\n", "100000").status())
                .isZero();
        String open = "(".repeat(100_000);
        assertThat(run("CHECK: [[#" + open + "]]\n", "a").err())
                .contains("error: expression nested more than 250 deep");
        assertThat(run("CHECK: {{" + open + "}}\n", "a").err())
                .contains("error: invalid regex: nested more than 250 deep");
        assertThat(run("CHECK-NOT: {{((a{255}){255}){255} }}\n", "a").status()).isEqualTo(2);
    }

    @Test
    void anInterruptEndsBacktracking() throws Exception {
        var task = new FutureTask<>(() -> run("CHECK: [[X:[bc]]]{{(a|aa)*}}[[X]]\n", "b" + "a".repeat(200) + "c"));
        var thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
        while (thread.isAlive()
                && Stream.of(thread.getStackTrace())
                        .noneMatch(frame -> frame.getClassName().endsWith("Backtracker"))) {
            Thread.sleep(5);
        }
        thread.interrupt();
        assertThatThrownBy(() -> task.get(1, TimeUnit.MINUTES)).hasCauseInstanceOf(InterruptedIOException.class);
    }

    @Test
    void theScannerGivesEachDirectiveItsPlace() {
        var scanner = new DirectiveScanner("xA: no\n; A-COUNT-2{LITERAL}: a\nCOM: A: b", List.of("A"), List.of("COM"));
        assertThat(scanner.next()).isEqualTo(new CheckDirective("A", DirectiveKind.PLAIN, 2, true, 2, 9, 28, 30));
        assertThat(scanner.next()).isEqualTo(new CheckDirective("COM", DirectiveKind.COMMENT, 1, false, 3, 31, 35, 40));
        assertThat(scanner.next()).isNull();
    }
}
