package dev.runline.cli.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.cli.Runline;
import dev.runline.harness.support.files.FileTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlessIT {
    private static final String MARK = "; runline: bless\n";

    @TempDir
    Path root;

    private Runline runline;

    @BeforeEach
    void makeSuite() throws IOException {
        runline = new Runline(root);
        runline.write("test/runline.toml", "name = 's'\n");
    }

    private String read(String name) throws IOException {
        return Files.readString(root.resolve("test/" + name), ISO_8859_1);
    }

    private Map<String, String> all() throws IOException {
        var texts = new TreeMap<String, String>();
        for (String name : FileTrees.names(root.resolve("test"))) {
            texts.put(name, read(name));
        }
        return texts;
    }

    private void blessTwice() throws Exception {
        Runline.Ran first = runline.run("check", "-v", "--bless");
        assertThat(first.status()).as(first.all()).isZero();
        assertThat(first.all()).doesNotContain("not blessed");
        Map<String, String> once = all();
        assertThat(runline.run("check", "--bless").all()).doesNotContain("blessed");
        assertThat(all()).isEqualTo(once);
    }

    @Test
    void checksIrByFunctionWhateverItsValuesAreCalled() throws Exception {
        runline.write("test/a.ll", """
                ; runline: bless
                ; RUN: opt -S -passes=globaldce %s | FileCheck %s --check-prefixes=CHECK,OPT
                ; RUN: opt -S %s | FileCheck %s --check-prefixes=CHECK,PLAIN
                define i32 @same(i32 %run) {
                ; CHECK: stale
                entry:
                  br label %done
                done:
                  ret i32 %run ; OPT: stale
                }
                define internal void @dead() { ret void }
                """);
        runline.write(
                "test/b.c",
                "// RUN: clang -O1 -S -emit-llvm %s -o - | FileCheck %s\n// runline: bless\nint twice(int x) { return x + x; }\n");
        blessTwice();
        assertThat(read("a.ll")).endsWith("""
                define i32 @same(i32 %run) {
                ; CHECK-LABEL: define i32 @same(
                ; CHECK-SAME: {{^}}i32 [[Vrun:%[^ ,]+]]) {{[{]}}{{$}}
                ; CHECK-NEXT: {{^}}[[ENTRY:[^ ,]+]]:
                ; CHECK-NEXT:   br label %[[DONE:[^ ,]+]]{{$}}
                ; CHECK-EMPTY:
                ; CHECK-NEXT: {{^}}[[DONE]]:
                ; CHECK-NEXT:   ret i32 [[Vrun]]{{$}}
                ; CHECK-NEXT: }{{$}}
                entry:
                  br label %done
                done:
                  ret i32 %run
                }
                ; OPT-NOT:  define {{.*}}@dead(
                ; PLAIN-LABEL: define internal void @dead(
                ; PLAIN-SAME: {{^}}) {{[{]}}{{$}}
                ; PLAIN-NEXT:   ret void{{$}}
                ; PLAIN-NEXT: }{{$}}
                define internal void @dead() { ret void }
                """);
        assertThat(read("b.c"))
                .containsSubsequence("return x + x; }\n// CHECK-LABEL: define", "@twice(", "shl nsw i32 [[");
        assertThat(runline.run("lint").all()).isEmpty();

        runline.write("test/a.ll", read("a.ll").replace("%run", "%other").replace("done", "end"));
        runline.write("test/b.c", read("b.c").replace("x + x", "x * 4"));
        runline.run("check", "-o", "r.json");
        assertThat(runline.verdicts("r.json")).isEqualTo(Map.of("a.ll", "PASS", "b.c", "FAIL"));
    }

    @Test
    void keepsEveryOtherByteAndTheMode() throws Exception {
        String start = "\u00EF\u00BB\u00BF; runline: bless\r\n; RUN: echo new | FileCheck %s\n; caf\u00E9 \t\r\n";
        Path file = Files.writeString(root.resolve("test/a.test"), start + "; CHECK: old\r\nlast", ISO_8859_1);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-----"));
        blessTwice();
        assertThat(read("a.test"))
                .isEqualTo(start + "; CHECK-NOT:  {{.}}\r\n; CHECK:      {{^}}new{{$}}\r\n; CHECK-NOT:  {{.}}\r\nlast");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rwxr-----");
    }

    @Test
    void settlesWhenTheChecksChangeTheOutput() throws Exception {
        runline.write("test/echo.test", MARK + "; RUN: cat %s | FileCheck %s\n; CHECK: {{^}}old\n\nbody\n");
        runline.write(
                "test/moved.c",
                "// runline: bless\n// RUN: not clang -fsyntax-only %s 2>&1 | FileCheck %s\n// CHECK: old\nint x = y;\n");
        runline.write(
                "test/files.test",
                MARK + "; RUN: mkdir %t && echo 1 > %t/o && FileCheck %s --input-file %t/o --check-prefixes=ALL,A\n"
                        + "; RUN: echo 2 > %t/o; for i in 1 2; do FileCheck < %t/o %s --check-prefixes=ALL,B; done");
        blessTwice();
        assertThat(read("echo.test")).contains("{{^}}body{{$}}").hasLineCount(9);
        assertThat(read("moved.c"))
                .contains("/moved.c:" + read("moved.c").lines().count() + ":9: error")
                .doesNotContain(root.toString());
        assertThat(read("files.test"))
                .contains("; A:      {{^}}1{{$}}", "; B:      {{^}}2{{$}}")
                .doesNotEndWith("\n");

        runline.write("test/echo.test", read("echo.test").replace("\nbody\n", "\nother\n"));
        assertThat(runline.run("check", "test/echo.test").status()).isEqualTo(1);
    }

    @Test
    void leavesAloneWhatItMustNotBless() throws Exception {
        var causes = new TreeMap<String, String>();
        causes.put(
                "echo 1 | FileCheck %s\n; RUN: echo 2 | FileCheck %s",
                "the RUN lines at 2 and 3 share the prefix CHECK but disagree");
        causes.put("sh -c 'echo 1; exit 3' | FileCheck %s", "a command failed");
        causes.put("sh -c 'echo 1; kill -SEGV $$' > %t; FileCheck %s < %t", "a command failed");
        causes.put("not --crash sh -c 'echo 1; kill -ABRT $$' | FileCheck %s", "the command is expected to crash");
        causes.put("sh -c 'echo 1; exit 3' > %t || true\n; RUN: FileCheck %s < %t", "'||' could hide a failure");
        causes.put("sh -c 'echo 1 | FileCheck %s'", "a failure inside 'sh -c'");
        causes.put("echo old | not FileCheck %s", "this FileCheck is expected to fail");
        causes.put("echo 1 | FileCheck %s\n; XFAIL: *", "the test is expected to fail");
        causes.put("sh -c 'echo $$' | FileCheck %s", "the output differs from run to run");
        causes.put("true | FileCheck %s", "the output is empty");
        causes.put("! sh -c 'echo 1; kill -SEGV $$' > %t; FileCheck %s < %t", "'!' could hide a failure");
        causes.put("if echo 1 > %t; then FileCheck %s < %t; fi", "'if' could hide a failure");
        causes.put("set +e; echo 1 | FileCheck %s", "'set +e' could hide a failure");
        causes.put("echo 1 > %t & wait; FileCheck %s < %t", "'&' could hide a failure");
        causes.put("not sh -c 'echo Stack dump:; exit 1' | FileCheck %s", "a command seems to have crashed");
        causes.put(
                "sh -c 'echo 1; sh -c \"kill -SEGV \\$\\$\"; true' | FileCheck %s\n; Once a Segmentation fault.",
                "a command seems to have crashed");
        List<String> scripts = List.copyOf(causes.keySet());
        for (int i = 0; i < scripts.size(); i++) {
            runline.write("test/t" + i + ".test", MARK + "; RUN: " + scripts.get(i) + "\n; CHECK: old\n");
        }
        runline.write("test/plain.test", "# RUN: echo 1 | FileCheck %s\n# CHECK: old\n");
        runline.write("test/unnamed.test", read("plain.test"));
        runline.write("test/skipped.test", MARK + "; REQUIRES: absent\n; RUN: echo 1 | FileCheck %s\n");
        Map<String, String> before = all();

        Runline.Ran ran = runline.run("check", "--bless", "test", "test/plain.test");

        assertThat(ran.status()).isEqualTo(1);
        assertThat(all()).isEqualTo(before);
        for (int i = 0; i < scripts.size(); i++) {
            assertThat(ran.all())
                    .containsPattern(
                            "t" + i + "\\.test(:\\d+)?: not blessed: " + Pattern.quote(causes.get(scripts.get(i))));
        }
        assertThat(ran.all())
                .contains("plain.test: not blessed: to have its checks rewritten, add the line '# runline: bless'")
                .doesNotContain("unnamed.test: not blessed");
    }

    @Test
    void refusesAddressesThatOnlyAForkServerKeepsStable() throws Exception {
        Runline.required("/usr/bin/gcc");
        runline.write("address.c", "#include <stdio.h>\nint main(void) { printf(\"%p\\n\", (void *)stdout); }\n");
        assertThat(runline.other("gcc", "-fPIE", "-pie", "address.c", "-o", "address")
                        .status())
                .isZero();
        assumeTrue(
                !runline.other("./address").equals(runline.other("./address")),
                "this machine does not randomise addresses");
        runline.write("test/runline.toml", "name = 's'\npath = ['..']\nfork = ['address']\n");
        runline.write("test/a.test", MARK + "; RUN: address > %t; address > %t; address | FileCheck %s\n");
        assertThat(runline.run("check", "--bless").all()).contains("not blessed: the output differs from run to run");
    }

    @Test
    void rewritesOnlyThePrefixesThatFail() throws Exception {
        runline.write(
                "test/a.test",
                MARK
                        + "; RUN: echo a1 | FileCheck %s\n; RUN: echo a2 | FileCheck %s\n; RUN: echo b | FileCheck %s --check-prefix=B\n; CHECK: a\n");
        assertThat(runline.run("check", "--bless").all()).contains("PASS");
        assertThat(read("a.test"))
                .contains("; CHECK: a\n", "; B:      {{^}}b{{$}}")
                .containsOnlyOnce("CHECK");
    }

    @Test
    void refusesAFailureThatDejaGnuWouldHide() throws Exception {
        Files.delete(root.resolve("test/runline.toml"));
        runline.write(
                "test/dg.exp", "load_lib llvm.exp\nllvm-runtest [lsort [glob -nocomplain $srcdir/$subdir/*.{ll}]]\n");
        runline.write("test/good.ll", MARK + "; RUN: echo 1 | \\\n; RUN: FileCheck %s\n");
        runline.write("test/bad.ll", MARK + "; RUN: sh -c 'echo 1; exit 1' | FileCheck %s\n");
        runline.run("check", "--bless");
        assertThat(read("bad.ll")).doesNotContain("CHECK");
        assertThat(root.resolve("runline-out/testrun.sum"))
                .content()
                .containsPattern("PASS: .*good.ll")
                .containsPattern("FAIL: .*bad.ll");
    }

    @Test
    void blessedCorpusTestsPassAndNoticeAChangedInstruction() throws Exception {
        Path corpus = Runline.required("../shared/corpus");
        List<String> names = new ArrayList<>();
        for (String row : Files.readAllLines(corpus.resolve("passes.verdicts.tsv"))) {
            List<String> cells = new ArrayList<>(List.of(row.split("\t", -1)));
            String text = cells.remove("PASS")
                    ? Files.readString(corpus.resolve("passes").resolve(cells.get(0)), ISO_8859_1)
                    : "";
            if (text.contains("| FileCheck")
                    && text.contains("\ndefine ")
                    && !text.contains("-disable-output")
                    && !text.contains("check-prefix")
                    && text.lines()
                            .allMatch(line ->
                                    !line.contains("CHECK") || line.strip().startsWith(";"))) {
                names.add("t" + names.size() + ".ll");
                Files.writeString(
                        root.resolve("test/" + names.get(names.size() - 1)),
                        MARK + text.replaceAll("(?m)^\\s*;+\\s*CHECK(-[A-Z]+)?:.*", ""),
                        ISO_8859_1);
            }
        }
        assertThat(names).hasSizeGreaterThan(100);
        blessTwice();

        // Each run changes the last instruction that it sees by one character at its end.
        Path mutate = runline.write(
                "mutate.awk",
                "{ line[NR] = $0 } /^  [^ ]/ { last = NR }\nEND { if (!last) last = NR; for (i = 1; i <= NR; i++) print line[i] (i == last ? \"0\" : \"\") }\n");
        for (String name : names) {
            Files.writeString(
                    root.resolve("test/" + name),
                    read(name).replace("| FileCheck", "| awk -f " + mutate + " | FileCheck"),
                    ISO_8859_1);
        }
        runline.run("check", "-o", "r.json");
        assertThat(runline.verdicts("r.json"))
                .hasSameSizeAs(names)
                .allSatisfy((name, verdict) -> assertThat(verdict).as(name).isEqualTo("FAIL"));
    }

    @Test
    void aHandWrittenCheckIsNeverDeletedInSilence() throws Exception {
        String start = MARK
                + "; RUN: opt -S %s | FileCheck %s\ndeclare void @g()\ndefine void @f() {\n  call void @g()\n  ret void\n}\n";
        runline.write("test/disabled.ll", start + "; UTC_ARGS: --disable\n; CHECK: ret i32\n; UTC_ARGS: --enable\n");
        runline.write("test/declared.ll", start + "; CHECK: declare i32 @g()\n");
        runline.write("test/absent.ll", start + "; CHECK-NOT: define void @f\n");
        runline.write("test/layout.ll", start + "; CHECK: module asm \"y\"\nmodule asm \"x\"\n");
        Map<String, String> kept = all();
        runline.write("test/inside.ll", start + "; CHECK-NOT: call\n");
        assertThat(runline.run("check", "--bless").out())
                .contains(
                        "disabled.ll:9: not blessed",
                        "declared.ll:8: not blessed",
                        "absent.ll:8: not blessed",
                        "layout.ll:8: not blessed",
                        "inside.ll: warning: removed '; CHECK-NOT: call'");
        assertThat(all()).containsAllEntriesOf(kept);
    }

    @Test
    void runsTheTreesUpdaterAndBlessesExpectedFiles() throws Exception {
        runline.write("utils/update_own.py", """
            import pathlib, sys
            test = pathlib.Path(sys.argv[1])
            test.write_text(test.read_text().replace("CHECK: old", "CHECK: cc version 1.2" if "pinned" in test.name else "CHECK: new"))
            sys.exit("no tool" if "broken" in test.name else 0)
            """);
        String header = "; NOTE: Assertions have been autogenerated by utils/update_own.py\n; CHECK: old\n";
        runline.write("test/broken.test", header + "; RUN: echo new | FileCheck %s\n");
        runline.write("test/wrong.test", header + "; RUN: echo other | FileCheck %s\n");
        runline.write("test/pinned.test", header + "; RUN: echo cc version 1,2 | tr , . | FileCheck %s\n");
        runline.write("test/passing.test", header + "; RUN: echo old | FileCheck %s\n");
        for (String name : List.of("new", "input", "version", "later", "unmarked")) {
            runline.write("test/" + name + ".txt", "old\n");
        }
        runline.write("test/input.test", MARK + "; RUN: sed s/o/a/ %S/input.txt | diff - %S/input.txt\n");
        runline.write("test/version.test", MARK + "; RUN: echo cc version 1.2.3 | diff - %S/version.txt\n");
        runline.write(
                "test/later.test",
                MARK + "; RUN: echo new | diff - %S/later.txt\n; RUN: echo a | not FileCheck %s\n; CHECK: a\n");
        runline.write("test/unmarked.test", "; RUN: echo new | diff - %S/unmarked.txt\n");
        Map<String, String> expected = all();
        runline.write("test/tree.test", (header + "; RUN: echo new | FileCheck %s\n").replace("\n", "\r\n"));
        runline.write(
                "test/named.test",
                "; RUN: echo new > %t; diff -u %S/new.txt %t\n; RUN: echo made | cmp - %S/made.txt\n");
        runline.write(
                "test/split.test",
                MARK + "; RUN: split-file %s %t\n; RUN: sort %t/in | diff %t/out -\n;--- out\nold\n;--- in\nb\na\n");
        expected.put("tree.test", read("tree.test").replace("old", "new"));
        expected.put("named.test", read("named.test"));
        expected.put("split.test", read("split.test").replace("old\n", "a\nb\n"));
        expected.putAll(Map.of("new.txt", "new\n", "made.txt", "made\n"));

        assertThat(runline.run("check", "--bless", "--diff", "test", "test/named.test")
                        .out())
                .contains(
                        "tree.test: blessed by utils/update_own.py",
                        "broken.test:1: not blessed: utils/update_own.py failed: no tool",
                        "wrong.test:3: not blessed",
                        "would pin the version '1.2'",
                        "input.txt is an input of the test too",
                        "version.txt would pin a version string",
                        "new.txt: blessed",
                        "+other");
        assertThat(all()).isEqualTo(expected);
    }

    @Test
    void anExpectedFileChangesOnlyIfEveryTestThatNamesItAgrees() throws Exception {
        for (String name : List.of("agreed", "disputed", "unasked", "input", "far", "source")) {
            runline.write("test/" + name + ".txt", "old\n");
        }
        for (String name : List.of("agreed", "disputed", "unasked", "input", "far")) {
            runline.write("test/" + name + ".test", MARK + "; RUN: echo new | diff - %S/" + name + ".txt\n");
        }
        runline.write("test/agreed2.test", read("agreed.test"));
        runline.write("test/disputed2.test", read("disputed.test").replace("new", "other"));
        runline.write("test/unasked2.test", read("unasked.test").replace(MARK, ""));
        runline.write("test/input2.test", MARK + "; RUN: cat %S/input.txt\n");
        runline.write("test/wipes.test", MARK + "; RUN: echo new | diff - %S/input2.test\n");
        Files.createSymbolicLink(root.resolve("test/link.txt"), Path.of("source.txt"));
        runline.write("test/link.test", MARK + "; RUN: sed s/o/a/ %S/source.txt | diff - %S/link.txt\n");
        Map<String, String> expected = all();
        expected.put("agreed.txt", "new\n");
        runline.write("test/sub/far.test", "; RUN: echo old | diff - %S/../far.txt\n");
        // What FileCheck prints is checked here, so --diff must not reach it.
        runline.write(
                "test/sub/dump.test",
                "; RUN: echo a | not env X=1 FileCheck %s --check-prefix=A 2>&1 | FileCheck %s\n; A: b\n; CHECK: Input was\n");

        runline.run("check", "--bless", "--diff", "-o", "r.json");

        FileTrees.delete(root.resolve("test/sub"));
        assertThat(all()).isEqualTo(expected);
        Map<String, String> verdicts = new TreeMap<>(runline.verdicts("r.json"));
        verdicts.values().removeIf("FAIL"::equals);
        assertThat(verdicts)
                .containsOnlyKeys("agreed.test", "agreed2.test", "input2.test", "sub/far.test", "sub/dump.test");
    }
}
