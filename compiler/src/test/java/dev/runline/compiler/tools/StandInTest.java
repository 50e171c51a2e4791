package dev.runline.compiler.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The hosted llvm-as, llvm-dis and llvm-link against the bundled executables, byte for byte. */
class StandInTest {
    private static final Path CORPUS =
            Path.of("../../shared/corpus").toAbsolutePath().normalize();

    /** Its uses are out of order, and with a data layout it gets a symbol table. */
    private static final String LOOP = """
            target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
            target triple = "x86_64-unknown-linux-gnu"
            define i32 @count(i32 %n) {
            entry:
              br label %loop
            loop:
              %i = phi i32 [ 0, %entry ], [ %next, %loop ]
              %next = add i32 %i, %n
              %done = icmp eq i32 %next, %n
              br i1 %done, label %exit, label %loop
            exit:
              ret i32 %next
              uselistorder i32 %n, { 1, 0 }
            }
            """;

    private static final String STALE_DEBUG_INFO = """
            !llvm.dbg.cu = !{!0}
            !llvm.module.flags = !{!2}
            !0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1)
            !1 = !DIFile(filename: "a.c", directory: "/")
            !2 = !{i32 2, !"Debug Info Version", i32 1}
            """;

    private static final String SUMMARY = """
            define void @f() { ret void }
            ^0 = module: (path: "a.o", hash: (0, 0, 0, 0, 0))
            ^1 = gv: (name: "f", summaries: (function: (module: ^0, flags: (linkage: external), insts: 1)))
            """;

    @TempDir
    Path folder;

    private Worker worker;

    @BeforeEach
    void start() throws IOException {
        worker = new Worker(folder);
    }

    @AfterEach
    void stop() throws IOException {
        worker.close();
    }

    @Test
    void commonCommandsRunInTheWorker() throws IOException {
        String bitcode = hosted(LOOP, "llvm-as").out();
        assertThat(hosted(bitcode, "llvm-dis").out()).contains("define i32 @count");
        write("a.bc", bitcode);
        write("b.ll", LOOP.replace("@count", "@other"));
        assertThat(hosted("", "llvm-link a.bc b.ll -S").out()).contains("@count", "@other");
        hosted(bitcode, "llvm-link b.ll - -o - -f");
        hosted("", "llvm-as");
        hosted(LOOP, "llvm-as --disable-output");
        hosted(hosted("target triple = \"arm64-apple-macosx\"", "llvm-as").out(), "llvm-dis");
    }

    @Test
    void errorsAndWarningsAreTheSame() throws IOException {
        assertThat(hosted("define \u00e9 @f", "llvm-as").status()).isOne();
        assertThat(hosted("define void @f() {\n%a = add i32 %a, 1\nret void }", "llvm-as")
                        .err())
                .contains("does not verify");
        assertThat(hosted(STALE_DEBUG_INFO, "llvm-as").err()).contains("invalid version");
        String stale = Processes.bundled(folder, STALE_DEBUG_INFO, "llvm-as", "-disable-verify")
                .out();
        assertThat(hosted(stale, "llvm-dis").err()).contains("invalid version");
        String bitcode = hosted(LOOP, "llvm-as").out();
        hosted(LOOP, "llvm-as -o missing/a.bc");
        hosted(LOOP, "llvm-as -o /dev/full");
        hosted(bitcode, "llvm-dis -o missing/a.ll");
        hosted(bitcode, "llvm-link - -o missing/a.bc");
    }

    @Test
    void whatCouldDifferIsHandedOver() throws IOException {
        // Registers the targets in the worker, which the bundled llvm-as never does.
        worker.run(LOOP, "opt -disable-output");
        String assembly =
                handedOver(LOOP + "module ; and\n asm \".globl x\"", "llvm-as").out();
        handedOver(assembly, "llvm-link -");
        assertThat(handedOver(handedOver(SUMMARY, "llvm-as").out(), "llvm-dis").out())
                .contains("^1 = gv");
        String bitcode = hosted(LOOP, "llvm-as").out();
        handedOver(bitcode, "llvm-as");
        handedOver(bitcode.substring(0, 200), "llvm-dis");
        handedOver(bitcode + bitcode.substring(4), "llvm-dis -o -");
        handedOver(LOOP, "llvm-dis");
        handedOver("", "llvm-dis");
        handedOver("", "llvm-as missing.ll");
        handedOver("@a = global \0 x", "llvm-as");
        write("a.ll", LOOP);
        write(
                "types.bc",
                hosted("%t = type { i8 }\n@g = global %t zeroinitializer", "llvm-as")
                        .out());
        assertThat(handedOver("", "llvm-link a.ll a.ll").err()).contains("multiply defined");
        handedOver("target triple = \"armv7\"", "llvm-link a.ll -");
        handedOver("", "llvm-link a.ll types.bc");
        handedOver(STALE_DEBUG_INFO, "llvm-link -");
    }

    @Test
    void outputGoesBesideTheInput() throws IOException {
        write("a.ll", LOOP);
        write("b.txt", LOOP);
        worker.run("", "llvm-as a.ll");
        worker.run("", "llvm-as b.txt");
        worker.run("", "llvm-dis a.bc");
        assertThat(folder.resolve("b.txt.bc")).isNotEmptyFile();
        assertThat(folder.resolve("a.ll")).content().startsWith("; ModuleID = 'a.bc'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "llvm-as -module-hash", "llvm-as a b", "llvm-as -o", "llvm-as @file", "llvm-as -o a -o b",
                "llvm-dis -show-annotations", "llvm-dis --version", "llvm-link", "llvm-link -only-needed a",
                        "llvm-link - -"
            })
    void otherCommandsAreNotAccepted(String command) {
        List<String> words = List.of(command.split(" "));
        assertThat(EmbeddedTools.named(words.get(0)).orElseThrow().accepts(words.subList(1, words.size())))
                .isFalse();
    }

    @Test
    void realModulesComeOutTheSame() throws IOException {
        assumeTrue(Files.isDirectory(CORPUS), "no corpus at " + CORPUS);
        List<Path> files;
        try (Stream<Path> all = Files.walk(CORPUS)) {
            // LLVM reads stray memory while it upgrades one intrinsic in x86-vperm2.ll, so no two programs agree on it.
            files = all.filter(file -> file.toString().endsWith(".ll") && !file.endsWith("x86-vperm2.ll"))
                    .sorted()
                    .toList();
        }
        write("previous.bc", same("", List.of("llvm-as")).out());
        int hosted = 0;
        int stride = 5;
        for (int i = 0; i < files.size(); i += stride) {
            String file = files.get(i).toString();
            Outcome assembled = same("", List.of("llvm-as", file, "-o", "-"));
            hosted += worker.handedOver() ? 0 : 1;
            if (assembled.status() == 0) {
                same(assembled.out(), List.of("llvm-dis"));
                same("", List.of("llvm-link", "previous.bc", file));
                write("previous.bc", assembled.out());
            }
        }
        assertThat(hosted).isGreaterThan(files.size() / stride * 9 / 10);
    }

    private Outcome hosted(String input, String command) throws IOException {
        Outcome outcome = same(input, List.of(command.split(" ")));
        assertThat(worker.handedOver()).as(command + " was handed over").isFalse();
        return outcome;
    }

    private Outcome handedOver(String input, String command) throws IOException {
        Outcome outcome = same(input, List.of(command.split(" ")));
        assertThat(worker.handedOver()).as(command + " was handed over").isTrue();
        return outcome;
    }

    private Outcome same(String input, List<String> command) throws IOException {
        assertThat(EmbeddedTools.named(command.get(0)).orElseThrow().accepts(command.subList(1, command.size())))
                .isTrue();
        Outcome outcome = worker.run(input, command);
        assertThat(outcome)
                .as(String.join(" ", command))
                .isEqualTo(Processes.runFrom(Processes.TOOLCHAIN.bin(), folder, input, command));
        return outcome;
    }

    private void write(String name, String content) throws IOException {
        Files.writeString(folder.resolve(name), content, ISO_8859_1);
    }
}
