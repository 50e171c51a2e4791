package dev.runline.harness.fragment.lint;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.Discovery;
import dev.runline.harness.suite.discovery.LintTargets;
import dev.runline.harness.suite.lit.LitOptions;
import dev.runline.harness.support.text.Diagnostics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinterTest {
    private static final String HEAD =
            "; RUN: opt < %s | FileCheck %s --check-prefixes=CHECK,LINUX\n; CHECK: ret\n; LINUX: ret\n";

    @TempDir
    Path root;

    private final List<String> errors = new ArrayList<>();

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(requireNonNull(root.resolve(name).getParent()));
        return Files.writeString(root.resolve(name), text);
    }

    private List<String> lint(Path path) {
        var workspace = new Workspace(
                RunlineInvocation.ofProcess(List.of()),
                root.resolve("runline-out"),
                Overrides.NONE,
                List.of(),
                Optional::empty,
                new Diagnostics(errors::add, Diagnostics.Level.ERROR));
        try (var discovery = new Discovery(workspace, LitOptions.DEFAULT)) {
            var targets = LintTargets.find(List.of(path), discovery, workspace.invocation());
            return Linter.lint(
                            targets.inSuites(),
                            targets.loose(),
                            workspace.invocation().environment(),
                            workspace.diagnostics())
                    .stream()
                    .map(finding -> finding.text().replace(root + "/", ""))
                    .toList();
        }
    }

    private List<String> inSuite(String test) throws IOException {
        write("runline.toml", """
                name = "s"
                suffixes = [".ll"]
                features = ["threads"]
                [substitutions]
                "%verify" = "FileCheck %s --check-prefix=OTHER"
                "%compile" = "cc"
                """);
        write("a.ll", test);
        return lint(root);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            ; CHEKC: add => 3: no RUN line uses the prefix 'CHEKC'; did you mean 'CHECK'?
            ; LINXU-NEXT: add => 3: no RUN line uses the prefix 'LINXU'; did you mean 'LINUX'?
            ; CHEK: alignment must be a power of 2 => 3: no RUN line uses the prefix 'CHEK'
            ; check: error: the value is too large => 3: 'check:' is ignored
            ; CHECK-NEXT add => 3: 'CHECK-NEXT' needs a colon
            ; CHECK add i32 => 3: 'CHECK' needs a colon
            ; CHECK : add => 3: 'CHECK' needs a colon
            ; CHECK; add => 3: 'CHECK' needs a colon
            ; CHECK NEXT: add => 3: 'CHECK NEXT:' is ignored; did you mean 'CHECK-NEXT:'?
            ; CHECK_NEXT: add => 3: 'CHECK_NEXT' has '_' for '-'
            ; CHECK-NXET: add => 3: 'CHECK-NXET:' is ignored; did you mean 'CHECK-NEXT:'?
            ; CHECKNOT: add => 3: 'CHECKNOT:' is ignored; did you mean 'CHECK-NOT:'?
            ; CHECK-COUNT: add => 3: 'CHECK-COUNT:' is ignored; did you mean 'CHECK-COUNT-<n>:'?
            ; CHECK-COUNT-0: add => 3: 'CHECK-COUNT-0' needs a count
            ; CHECK{LITERL}: add => 3: 'CHECK{LITERL}:' is ignored; did you mean 'CHECK{LITERAL}:'?
            ; check: add i32 => 3: 'check:' is ignored; did you mean 'CHECK:'?
            ; CHECK-next: add => 3: 'CHECK-next:' is ignored; did you mean 'CHECK-NEXT:'?
            ; CHECK-NEXT-NOT: add => 3: 'CHECK-NEXT-NOT' joins -NOT
            ; CHECK-LABEL-NOT: add => 3: 'CHECK-LABEL-NOT:' is ignored, since a directive takes only one suffix
            --CHECK: add => 3: 'CHECK:' is ignored, since a '-' touches it
            ret void ; CHEKC: ret => 12: no RUN line uses the prefix 'CHEKC'
            ; DARWIN: movl %eax, %ebx => 3: no RUN line uses the prefix 'DARWIN', so this 'DARWIN' line is never checked
            ; CHECK{LITERAL} [[1]] => 3: 'CHECK{LITERAL}' needs a colon
            ; CHECK-NEXT{LITERAL} [[1]] => 3: 'CHECK-NEXT{LITERAL}' needs a colon
            ; CHECK {LITERAL}: [[1]] => 3: 'CHECK {LITERAL}:' is ignored; did you mean 'CHECK{LITERAL}:'?
            ; LINUX- NEXT: add => 3: 'LINUX- NEXT:' is ignored; did you mean 'LINUX-NEXT:'?
            ; CHECK - COUNT-2: add => 3: 'CHECK - COUNT-2:' is ignored; did you mean 'CHECK-COUNT-2:'?
            ; CHECK-: add => 3: 'CHECK-:' is ignored; did you mean 'CHECK:'?
            ; CHECK\u2011NEXT: add => 8: this line is ignored, since it has the character U+2011; retype 'CHECK-NEXT:'
            ; \u0421HECK: add => 3: this line is ignored, since it has the character U+0421
            ; \uFF38FAIL: * => 3: this line is ignored, since it has the character U+FF38
            ; CHECK-NOT: {{\\d+}} errors => 3: this pattern cannot match what it is meant to forbid: FileCheck reads '\\d'
            ; CHECK-NOT: [[N:\\w+]] = => 3: this pattern cannot match what it is meant to forbid: FileCheck reads '\\w'
            ; CHECK-NOT: [[gnu::cold]] f => 3: this pattern cannot match what it is meant to forbid: '[[gnu::cold]]' defines
            ; CHECK-NOT: r{{[:digit:]}} => 3: this pattern cannot match what it is meant to forbid: a character class
            ; CHECK-NOT: call .* @f => 3: this pattern cannot match what it is meant to forbid: '.*' is plain text
            ; CHECK-NOT: add{{$}} i32 => 3: this pattern cannot match what it is meant to forbid: it has text before
            ; CHECK-NOT: add\u00A0i32 => 3: this pattern cannot match what it is meant to forbid: it has the invisible
            /* CHECK-NOT: add */ => 4: this pattern cannot match what it is meant to forbid: the end of the comment
            ; REQUIRES: threads && !threads => 13: the test can never run
            ; REQUIRES: system-linux, system-darwin => 27: the test can never run
            ; XFAIL: threads && !threads => 10: 'threads && !threads' can never hold
            ; UNSUPPORTED: target=aarch64 => 16: 'target=aarch64' can never hold, since it must match the whole triple
            ; RUN opt < %s => 3: 'RUN' needs a colon
            ; run: opt < %s => 3: 'run:' is ignored; did you mean 'RUN:'?
            ; RNU: opt < %s => 3: 'RNU:' is ignored; did you mean 'RUN:'?
            ; XFAIL * => 3: 'XFAIL' needs a colon
            ; XFIAL: * => 3: 'XFIAL:' is ignored; did you mean 'XFAIL:'?
            ; XFAIL: => 3: 'XFAIL:' has no condition
            ; REQUIRE: threads => 3: 'REQUIRE:' is ignored; did you mean 'REQUIRES:'?
            ; UNSUPORTED: threads => 3: 'UNSUPORTED:' is ignored; did you mean 'UNSUPPORTED:'?
            ; REQUIRES: threads && => 13: malformed condition
            ; REQUIRES: threads, !fibres => 23: nothing in the suite defines the feature 'fibres'
            ; UNSUPPORTED: system-widnows => 16: nothing in the suite defines the feature 'system-widnows'; did you mean 'system-windows'?
            ; RUN: %if thraeds %{ true %} => 12: nothing in the suite defines the feature 'thraeds'
            ; RUN: %complie %s => 8: unknown substitution '%complie'; did you mean '%compile'?
            ; RUN: cc %{flags} %s => 11: unknown substitution '%{flags}'
            ; RUN: cc -I%headers %s => 13: unknown substitution '%headers'
            ; RUN: %python x.py => 8: unknown substitution '%python', which is read as '%p' and then 'ython'
            ; RUN: %tool %s => 8: unknown substitution '%tool'
            ; RUN: true \\ => 3: Test has unterminated 'RUN:'
            """)
    void findsAFaultAtItsPlace(String line, String finding) throws IOException {
        assertThat(inSuite(HEAD + "\n" + line + "\n"))
                .singleElement()
                .asString()
                .startsWith("a.ll:5:" + finding);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "; TODO: fold %x",
                "; RUN: true\n; Unsupported: DWARF4",
                "; Arguments:\n; ABI: %first => r0",
                "; ABI: %first in r0,\n;      %second in r1",
                "; The ranges before:\n;   DH: [0B,8r:0) %x\n;   DH: [8r,16r:0) %y",
                "; CHECK: caf\u00E9 \u2013 {{\\d}}",
                "; CHECK-NOT: {{[[:digit:]]+\\\\d\\.}}",
                "; CHECK-NOT: [[X:%.*]] = {{.*}}{{$}}",
                "; CHECK-NOT{LITERAL}: [[gnu::cold]] .*",
                "; REQUIRES: system-linux || system-darwin\n; UNSUPPORTED: true",
                "; FIXME: add i32 %x",
                "; NOTE: {{this}}",
                "; PR1234: add i32 %x",
                "; Check that %x is gone",
                "; Check: the loop is not unrolled",
                "; CHECK that this is folded",
                "; LINUX has no such call",
                "check:",
                "check:   ; preds = %entry",
                "; check:",
                "  br label %check",
                "; To see it, run: opt %s",
                "; run: this is slow",
                "; Requires: a target with vectors",
                "; XFAIL this if it breaks",
                "; COM: CHEKC: add",
                "; FIXME-NEXT: add",
                "; runline: bless",
                "; UTC_ARGS: --disable",
                "@s = constant [9 x i8] c\"; CHEKC: a\"",
                "; RUN: printf '%d' 1",
                "; RUN: printf %d 1",
                "; RUN: grep \"%tmp\" %s",
                "; RUN: not grep %retval %s",
                "; RUN: date +%Y",
                "; RUN: echo %%opt",
                "; RUN: cc '%name' -o %tfoo && %tfoo",
                "; RUN: FileCheck %s -DREG=%eax --implicit-check-not=%ebx",
                "; REQUIRES: threads, target=avr-none",
                "; UNSUPPORTED: system-windows || target={{.*}}-aix",
                "; XFAIL: darwin,sun",
                "; REQUIRES: riscv-registered-target",
                "; RUN: sed s/.CASE1:// %s\n;CASE1: ret i32 %x"
            })
    void isSilentOn(String line) throws IOException {
        assertThat(inSuite(HEAD + line + "\n")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RUN: opt | %verify",
                "DEFINE: %{fc} = FileCheck -check-prefix OTHER %s\n; RUN: opt | %{fc}",
                "RUN: opt | FileCheck %s %if threads %{ -v %} %else %{ --check-prefix=OTHER %}",
                "RUN: %if threads %{ %if !threads %{ true %} %else %{ opt | %verify %} %}",
                "RUN: for i in 1 2; do (opt | FileCheck --check-prefixes OTHER %s); done",
                "RUN: x=\"$(opt | FileCheck %s -check-prefixes=OTHER)\"",
                "RUN: FileCheck --input-file <(opt) %s --check-prefix=OTHER",
                "RUN: sh -c 'opt 2>&1 | FileCheck %s --check-prefix=OTHER'",
                "RUN: opt | env FILECHECK_OPTS=--check-prefix=OTHER FileCheck %s",
                "RUN: export FILECHECK_OPTS='-v --check-prefix OTHER'\n; RUN: opt | FileCheck %s",
                "RUN: opt | /opt/bin/FileCheck-22 \\\n; RUN: %s --check-prefix=OTHER",
                "RUN: cp %s %t && opt | FileCheck %t --check-prefix=OTHER"
            })
    void followsFileCheckThrough(String script) throws IOException {
        assertThat(inSuite("; " + script + "\n; OTHER-LABEL: a\n; NEVER-LABEL: b\n"))
                .singleElement()
                .asString()
                .contains("no RUN line uses the prefix 'NEVER'");
    }

    @Test
    void saysNothingOfPrefixesThatItCannotTell() throws IOException {
        assertThat(inSuite("; RUN: for p in A B; do opt | FileCheck %s --check-prefix=$p; done\n; A-LABEL: a\n"))
                .isEmpty();
        write("verify.sh", "opt | FileCheck \"$1\"\n");
        assertThat(inSuite("; RUN: sh %S/verify.sh %s\n; CHECK: a\n")).isEmpty();
    }

    @Test
    void honoursCommentPrefixes() throws IOException {
        assertThat(inSuite("; RUN: opt | FileCheck %s --comment-prefixes=RUN,ASIDE\n; CHECK: a\n; ASIDE: add %x\n"))
                .isEmpty();
    }

    @Test
    void findsChecksThatNothingReads() throws IOException {
        assertThat(inSuite("; RUN: opt %s # | FileCheck %s\n; CHECK: a\n; CHECK-NEXT: b\n"))
                .containsExactly(
                        "a.ll:2:3: no RUN line runs FileCheck on this file, so the 2 'CHECK' lines are never checked");
        assertThat(inSuite("; CHECK: a\n"))
                .singleElement()
                .asString()
                .startsWith("a.ll:1:1: the test has no 'RUN:' line");
        assertThat(inSuite("; RUN: true\n; END.\n; XFAIL: *\n"))
                .containsExactly("a.ll:3:3: 'XFAIL:' is ignored, since it comes after 'END.'");
    }

    @Test
    void lintsACheckFileForAllTheTestsThatShareIt() throws IOException {
        write("Inputs/shared.txt", "ONE: a\nTWO-LABEL: b\nONE-NXET: c\nTHREE-LABEL: d\n");
        write("b.ll", "; RUN: opt | FileCheck %S/Inputs/shared.txt --check-prefix=TWO\n");
        List<String> all =
                inSuite("; RUN: opt | FileCheck %S/Inputs/shared.txt --check-prefix=ONE\n; ONE-LABEL: stray\n");
        assertThat(all)
                .map(finding -> finding.substring(0, finding.indexOf(' ')))
                .containsExactly("Inputs/shared.txt:3:1:", "Inputs/shared.txt:4:1:", "a.ll:2:3:");
        assertThat(lint(root.resolve("a.ll"))).hasSize(3).noneMatch(finding -> finding.contains("'TWO'"));
    }

    @Test
    void knowsWhatDejaGnuReads() throws IOException {
        write("dg.exp", "load_lib llvm.exp\nllvm-runtest [lsort [glob -nocomplain $srcdir/$subdir/*.{ll}]]\n");
        write(
                "a.ll",
                "; RUN: %llvmgcc %s | \\\n; RUN: FileCheck %s\n; CHECK: a\n; REQUIRES: shell\n; XFAIL: darwin,sun(\n; RUN: ls %S/x \\\n");
        assertThat(lint(root))
                .satisfiesExactly(
                        finding ->
                                assertThat(finding).startsWith("a.ll:4:3: 'REQUIRES:' is ignored in a DejaGNU suite"),
                        finding -> assertThat(finding).startsWith("a.ll:5:17: the XFAIL item 'sun(' can never match"),
                        finding -> assertThat(finding).isEqualTo("a.ll:6:3: no RUN line continues this unfinished one"),
                        finding -> assertThat(finding).startsWith("a.ll:6:11: unknown substitution '%S'"));
    }

    @Test
    void lintsFilesThatAreInNoSuite() throws IOException {
        write("sub/a.c", "\uFEFF// RUN: %cc %s | FileCheck %s\r\n// REQUIRES: anything\r\n// CHECK-NXET: a\r\n");
        write("README.md", "RUN: is how a test starts\nCHEKC: a\n");
        assertThat(lint(root)).singleElement().asString().startsWith("sub/a.c:3:4: 'CHECK-NXET:'");
    }

    @Test
    void goesOnPastAFileThatItCannotRead() throws IOException {
        Files.writeString(root.resolve("wide.ll"), HEAD, StandardCharsets.UTF_16);
        assertThat(inSuite(HEAD + "; CHEKC: a\n")).hasSize(1);
        assertThat(errors).singleElement().asString().contains("wide.ll", "UTF-16");
    }

    @Test
    void findsAnXfailWhereTheTestNeverRuns() throws IOException {
        assertThat(inSuite(HEAD + "; UNSUPPORTED: threads\n; XFAIL: threads\n"))
                .containsExactly("a.ll:5:10: 'threads' can never hold where the test runs");
    }

    @Test
    void advisesOnlyNamesThatALitSuiteAddsAsFeatures() throws IOException {
        String config = """
        import os, lit.formats
        config.name = "s"
        config.suffixes = [".ll"]
        config.test_format = lit.formats.ShTest()
        config.backends = ["ARM", "vectors"]
        if os.name == "other":
            config.available_features.add("threads")
        """;
        write("lit.cfg.py", config);
        write("a.ll", "; RUN: true\n; XFAIL: arm\n; REQUIRES: thraeds, vector, vectors, threads\n");
        assertThat(lint(root))
                .map(finding -> finding.substring(finding.indexOf('\'')))
                .containsExactly(
                        "'arm'; for a target, write 'target={{.*arm.*}}'",
                        "'thraeds'; did you mean 'threads'?",
                        "'vector'",
                        "'vectors'");

        write("lit.cfg.py", config + "config.available_features.update(config.backends[:1])\n");
        assertThat(lint(root)).hasSize(3).noneMatch(finding -> finding.contains("'vectors'"));
    }
}
