package dev.runline.compiler.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The C back end's command line, and how its status tells a refusal from a mistake. */
class CCodeGeneratorTest {
    private static final String MODULE = "define i32 @answer() {\n  ret i32 42\n}\n";
    private static final String TOO_NEW = "define void @f(ptr captures(none) dead_on_return %p) {\n  ret void\n}\n";

    @TempDir
    static Path folder;

    @SuppressWarnings("NullAway.Init")
    private static Worker worker;

    @BeforeAll
    static void start() throws IOException {
        worker = new Worker(folder);
    }

    @AfterAll
    static void stop() throws IOException {
        worker.close();
    }

    @Test
    void onlyLlcForCIsTakenFromTheExecutable() {
        EmbeddedTool llc = EmbeddedTools.named("llc").orElseThrow();
        assertThat(llc.accepts(List.of("a.ll", "--march=c"))).isTrue();
        assertThat(llc.accepts(List.of("-march", "c"))).isTrue();
        assertThat(llc.accepts(List.of("-march=csky", "c"))).isFalse();
    }

    @Test
    void theOutputGoesBesideTheInputButNotOverItsSource() throws IOException {
        Files.writeString(folder.resolve("answer.ll"), MODULE);
        assertThat(worker.run("", "llc -O2 -march c -relocation-model pic answer.ll"))
                .isEqualTo(new Outcome(0, "", ""));
        assertThat(folder.resolve("answer.cbe.c"))
                .content()
                .contains("return 42u;")
                .isEqualTo(worker.run(MODULE, "cbe").out());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cbe -filetype=obj | cbe: error: the C back end has no option '-filetype=obj'; usage: cbe [INPUT]
            cbe a.ll b.ll     | cbe: error: the C back end takes one input and one output
            cbe absent.ll     | cbe: error: cannot read absent.ll: No such file or directory
            cbe -o no/such.c  | cbe: error: cannot write no/such.c: No such file or directory
            """)
    void aWrongCommandIsExplained(String command, String message) throws IOException {
        Outcome outcome = worker.run(MODULE, command);
        assertThat(outcome.status()).isOne();
        assertThat(outcome.err()).startsWith(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            module asm "nop"                                                       | module-level inline assembly
            @f = ifunc void (), ptr @r define ptr @r() { ret ptr null }            | the ifunc @f
            define void @f(bfloat %x) { ret void }                                 | the type bfloat, in @f
            define void @f() { %p = alloca <vscale x 2 x i8> ret void }            | the type <vscale x 2 x i8>, in @f
            define void @f(ptr addrspace(256) %p) { ret void }                     | the type ptr addrspace(256), in @f
            define win64cc void @f() { ret void }                                  | the calling convention cc79, in @f
            define void @f(ptr nest %p) { ret void }                               | the attribute nest, in @f
            define void @f() naked { unreachable }                                 | a naked function, in @f
            define void @f() prefix i32 1 { ret void }                             | prefix or prologue data, in @f
            define void @f() { musttail call void @f() ret void }                  | a musttail call, in @f
            define void @f() { call void @f() [ "deopt"() ] ret void }             | an operand bundle, in @f
            define void @f(ptr %p) { store atomic i64 0, ptr %p release, align 4 ret void } | an atomic access to i64 with an alignment of 4, in @f
            define float @f(i200 %x) { %y = uitofp i200 %x to float ret float %y } | a conversion between floating point and i200, in @f
            define void @f(ptr %p, ...) { %x = va_arg ptr %p, fp128 ret void }     | va_arg of the type fp128, in @f
            declare <8 x float> @g() @p = global ptr @g                            | passing <8 x float> to or from another module, in @g
            declare {i8, i8, i8} @g() define void @f() { call {i8, i8, i8} @g() ret void } | passing { i8, i8, i8 } to or from another module, in @f
            @v = global x86_fp80 0xK3FFF0000000000000001                           | an x86_fp80 constant that is not in normal form, in @v
            @v = global i64 0 @a = alias i8, getelementptr (i8, ptr @v, i64 1)     | an alias for a part of an object, in @a
            @"a b" = global i8 0                                                   | an external name that the assembler would need in quotes, in @a b
            target triple = "x86_64-pc-windows-gnu"                                | a module for x86_64-pc-windows-gnu, as it writes only for Linux on x86-64
            """)
    void aRefusalNamesItsCause(String module, String cause) throws IOException {
        assertThat(worker.run(module, "cbe"))
                .isEqualTo(new Outcome(3, "", "cbe: error: <stdin>: the C back end cannot translate " + cause + "\n"));
    }

    @Test
    void unreadableTextIsAMistakeUnlessANewerClangWroteIt() throws IOException {
        Outcome mistake = worker.run(TOO_NEW, "cbe");
        assertThat(mistake.status()).isOne();
        assertThat(mistake.err()).startsWith("cbe: <stdin>:1:");
        Outcome newer = worker.run(TOO_NEW + "!0 = !{!\"clang version 99.1.0\"}", "cbe");
        assertThat(newer.status()).isEqualTo(3);
        assertThat(newer.err()).contains("cannot translate IR that is too new: it is from LLVM 99.1.0", "<stdin>:1:");
        Outcome invalid = worker.run("define i32 @f() {\n  %x = add i32 %x, 1\n  ret i32 %x\n}", "cbe");
        assertThat(invalid.status()).isOne();
        assertThat(invalid.err()).contains("the module is not valid", "%x = add i32 %x, 1");
    }

    @Test
    void bitcodeTellsWhichLlvmWroteIt() throws IOException {
        byte[] own = worker.run(MODULE, "llvm-as").out().getBytes(ISO_8859_1);
        assertThat(BitcodeOutline.producer(new Source("own", own)))
                .isEqualTo("LLVM" + Processes.TOOLCHAIN.llvmVersion());
        Path newer = Path.of("/usr/lib/llvm-22/bin/llvm-as");
        assumeTrue(Files.isExecutable(newer), "LLVM 22 is not installed");
        Outcome outcome = worker.run(
                Processes.run(folder, TOO_NEW, List.of(newer.toString())).out(), "cbe");
        assertThat(outcome.status()).isEqualTo(3);
        assertThat(outcome.err()).contains("too new: it is from LLVM 22.");
    }
}
