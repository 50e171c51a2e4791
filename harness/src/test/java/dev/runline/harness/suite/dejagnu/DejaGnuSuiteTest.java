package dev.runline.harness.suite.dejagnu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DejaGnuSuiteTest {
    private static final String ALL =
            "load_lib llvm.exp\nllvm-runtest [lsort [glob -nocomplain $srcdir/$subdir/*.{t,u}]]\n";
    private static final String SITE = """
            ## made by configure ##
            set target_triplet "i686-pc-linux-gnu"
            set prefix my
            set llvmgcc "$prefix-gcc"
            set llvmgxx {my-g++ -O1}
            set llvmgcc_version "4.0.1" ;# of the front end
            set TARGETS_TO_BUILD "X86 Sparc"
            """;

    @TempDir
    Path root;

    private Map<String, String> writeTable(Suites suite, int column) throws IOException {
        Map<String, String> expected =
                suite.file("site.exp", SITE).file("dg.exp", ALL).rows(Suites.table(getClass(), "verdicts.tsv"));
        expected.replaceAll((name, verdicts) -> verdicts.split(" ", -1)[column]);
        return expected;
    }

    @Test
    void theLastStatusDecidesAndAHiddenFailureIsAWarning() throws IOException {
        var suite = new Suites(root);
        Map<String, String> strict = writeTable(suite, 1);
        Map<String, String> usual = writeTable(suite, 0);
        assertThat(suite.surprises(usual)).isEmpty();
        suite.run()
                .forEach((name, result) -> assertThat(
                                String.join("", result.notes()).contains("warning: "))
                        .as(result.output())
                        .isEqualTo(!usual.get(name).equals(strict.get(name))));
        assertThat(suite.with(Overrides.Switch.STRICT).surprises(strict)).isEmpty();
    }

    @Test
    void theRealRuntestAndBashGiveTheSameVerdicts() throws IOException {
        var suite = new Suites(root);
        Map<String, String> expected = writeTable(suite, 0);
        try (InputStream library = getClass().getResourceAsStream("llvm.exp")) {
            suite.file("testsuite/lib/llvm.exp", new String(library.readAllBytes(), UTF_8));
        }
        suite.file("bin/not", "#!/bin/sh\n! \"$@\"\n")
                .file("site.exp", SITE + "set env(PATH) $env(PATH):" + suite.source() + "/bin\n");
        Files.createDirectory(suite.source().resolve("testsuite/llvm.all"));
        for (String file :
                Stream.concat(expected.keySet().stream(), Stream.of("dg.exp")).toList()) {
            Files.move(
                    suite.source().resolve(file),
                    suite.source().resolve("testsuite/llvm.all").resolve(file));
        }
        Suites.peer(
                suite.source(),
                "runtest",
                "--tool",
                "llvm",
                "--srcdir",
                suite.source() + "/testsuite",
                "--target",
                "i686-pc-linux-gnu");
        var theirs = new TreeMap<String, String>();
        Pattern.compile("(?m)^([A-Z]+): .*/(\\d+\\.t)$")
                .matcher(Files.readString(suite.source().resolve("llvm.sum")))
                .results()
                .forEach(line -> theirs.put(line.group(2), line.group(1)));
        assertThat(theirs).isEqualTo(expected);
    }

    private Suites tclSuite() throws IOException {
        return new Suites(root)
                .file("site.exp", SITE + "set shlibext .so\nset compile_c \"echo c\"\nset compile_cxx \"echo x\"\n")
                .file("dg.exp", ALL.replace("llvm-runtest", "RunLLVMTests"));
    }

    @Test
    void runLlvmTestsReadsItsLinesAsTclDoes() throws IOException {
        Suites suite = tclSuite();
        Map<String, String> expected = suite.rows(Suites.table(getClass(), "tcl-verdicts.tsv"));
        assertThat(suite.surprises(expected)).isEmpty();
        assertThat(suite.with(Overrides.Switch.PLAIN).surprises(expected)).isEmpty();
    }

    @Test
    void theRealTclAgreesOnEachSingleLine() throws IOException {
        Suites suite = tclSuite()
                .file(
                        "try.tcl",
                        "set shlibext .so\nif {[catch {subst $env(LINE)} line]} {exit 2}\nunset shlibext\nexit [catch {eval exec $line}]\n");
        var rows = Suites.table(getClass(), "tcl-verdicts.tsv").stream()
                .filter(row -> row.getKey().matches("PASS|FAIL")
                        && row.getValue().matches("RUN: [^%\n]*\n")
                        && !row.getValue().contains("END"))
                .toList();
        assertThat(rows).hasSizeGreaterThan(25);
        for (var row : rows) {
            Query tcl = Suites.peer(
                    suite.source(), "env", "LINE=" + row.getValue().substring(5).strip(), "tclsh8.6", "try.tcl");
            assertThat(tcl.exit().code())
                    .as(row.getValue())
                    .isEqualTo(row.getKey().equals("PASS") ? 0 : 1);
        }
    }

    @Test
    void anEarlyLibraryHasNoXtargetAndIgnoresStderr() throws IOException {
        Suites suite = tclSuite().file("lib/llvm.exp", "# of 2007\n");
        assertThat(suite.test("RUN: sh -c {echo a >&2}\nXFAIL: *\nXTARGET: linux\n")
                        .verdict())
                .isEqualTo(Verdict.XPASS);
    }

    @Test
    void aFrontEndsLanguagesGateFolders() throws IOException {
        Suites suite = new Suites(root).file("site.exp", "set llvmgcc_langs \"c,obj-c++\"\n");
        for (String language : List.of("c", "c++", "obj-c++")) {
            suite.file(language + "/a.t", "RUN: true\n")
                    .file(
                            language + "/dg.exp",
                            "if [ llvm_gcc_supports " + language
                                    + " ] then {\n RunLLVMTests [glob $srcdir/$subdir/*.t]\n}\n");
        }
        assertThat(suite.verdicts())
                .isEqualTo(Map.of("c/a.t", Verdict.PASS, "c++/a.t", Verdict.UNSUPPORTED, "obj-c++/a.t", Verdict.PASS));
    }

    @Test
    void onlyFoldersWithADgFileHaveTestsAndTargetsGateThem() throws IOException {
        Suites suite = new Suites(root).file("site.exp", SITE).file("none/a.t", "RUN: false\n");
        for (String target : List.of("X86", "Alpha")) {
            suite.file("none/" + target + "/a.t", "RUN: seq 5 | %prcontext 3 1 | count 3\nRUN: echo add | notcast\n")
                    .file("none/" + target + "/other.c", "RUN: false\n")
                    .file(
                            "none/" + target + "/dg.exp",
                            "load_lib llvm-dg.exp\n\nif { [llvm_supports_target " + target
                                    + "] } {\n  llvm-runtest [lsort [glob -nocomplain \\\n $srcdir/$subdir/*.t]] $objdir $srcdir\n}\n");
        }
        assertThat(suite.with(Overrides.Switch.STRICT).verdicts())
                .isEqualTo(Map.of("none/X86/a.t", Verdict.PASS, "none/Alpha/a.t", Verdict.UNSUPPORTED));
    }

    @Test
    void withoutASiteFileTheTopmostDgFileIsTheRoot() throws IOException {
        Suites suite = new Suites(root)
                .file("top/dg.exp", ALL)
                .file("top/gap/low/dg.exp", ALL)
                .file("top/gap/low/a.u", "RUN: true\n");
        assertThat(suite.verdicts("top/gap/low/a.u")).containsOnlyKeys("gap/low/a.u");
        assertThat(suite.verdicts()).containsOnlyKeys("gap/low/a.u");
    }

    @Test
    void aBuildTreesSiteFilePointsAtTheSourcesAndTheTools() throws IOException {
        Suites suite = new Suites(root)
                .file("build/site.exp", "set srcdir \"../src\"\nset llvmtoolsdir \"bin\"\n")
                .file("build/bin/opt", "#!/bin/sh\necho mine\n")
                .file("src/d/dg.exp", ALL)
                .file("src/d/a.t", "RUN: opt | grep mine\n");
        assertThat(suite.verdicts("build")).isEqualTo(Map.of("d/a.t", Verdict.PASS));
    }

    @Test
    void otherTclGetsAMessageWithItsLine() throws IOException {
        Suites suite = new Suites(root)
                .file("site.exp", SITE)
                .file("dg.exp", ALL)
                .file("a.t", "RUN: true\n")
                .file("odd/dg.exp", ALL + "\nforeach x $y { puts $x }\n")
                .file("odd/b.t", "RUN: true\n");
        assertThat(suite.verdicts()).containsOnlyKeys("a.t");
        assertThat(suite.messages())
                .singleElement()
                .asString()
                .startsWith("error: ")
                .contains("dg.exp:4: cannot run this Tcl: foreach");
        suite.file("site.exp", "\nset a [exec date]\n");
        assertThatThrownBy(suite::run).hasMessageContaining("site.exp:2: cannot run this Tcl");
    }
}
