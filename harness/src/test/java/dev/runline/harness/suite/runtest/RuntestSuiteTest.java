package dev.runline.harness.suite.runtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.LocalExecutor;
import dev.runline.harness.run.Planner;
import dev.runline.harness.run.Selection;
import dev.runline.harness.run.SuiteReports;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.RuntestOptions;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.Discovery;
import dev.runline.harness.suite.lit.LitOptions;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultLines;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each file of these suites is a Tcl script, which the .exp files run in the usual loop. */
class RuntestSuiteTest {
    private static final String LIBRARY = """
            proc each {pattern} {
                global srcdir subdir runtests
                foreach file [lsort [glob $srcdir/$subdir/$pattern]] {
                    if {[runtest_file_p $runtests $file]} { uplevel #0 source $file }
                }
            }
            """;

    @TempDir
    Path root;

    private Suites suite;
    private final Map<String, Result> results = new LinkedHashMap<>();
    private final List<String> messages = new ArrayList<>();
    private Optional<Duration> timeout = Optional.empty();
    private RuntestOptions options = RuntestOptions.DEFAULT;
    private Selection.Order order = Selection.Order.SMART;
    private final RunlineInvocation invocation = RunlineInvocation.ofProcess(List.of());

    @BeforeEach
    void writeSuite() throws IOException {
        suite = new Suites(root)
                .file("site.exp", "set tool calc\nset srcdir [pwd]/testsuite\nset build_triplet x86_64-pc-linux-gnu\n")
                .file("testsuite/lib/calc.exp", LIBRARY)
                .file("testsuite/config/default.exp", "");
    }

    private RuntestSuiteTest file(String path, String text) throws IOException {
        suite.file("testsuite/" + path, text + "\n");
        return this;
    }

    private Map<String, String> run(int jobs, String... paths) throws IOException {
        var diagnostics = new Diagnostics(messages::add, Diagnostics.Level.WARNING);
        var workspace = new Workspace(
                invocation,
                root.resolve("out"),
                new Overrides(timeout, Set.of()),
                List.of(),
                Optional::empty,
                diagnostics);
        results.clear();
        try (var discovery = new Discovery(workspace, LitOptions.DEFAULT, options)) {
            List<FoundSuite> found = discovery.find(
                    paths.length == 0
                            ? List.of(suite.source())
                            : Stream.of(paths)
                                    .map(suite.source().resolve("testsuite")::resolve)
                                    .toList());
            var planner = new Planner(
                    found, new Selection(Optional.empty(), Optional.empty(), false, order, 1000, false), diagnostics);
            Listener keep = event -> {
                if (event instanceof Event.TestFinished finished) {
                    results.put(finished.test().name().path(), finished.result());
                }
            };
            new LocalExecutor(workspace, found)
                    .run(
                            planner.plan(planner.matching(), jobs, 0, Duration.ZERO),
                            List.of(keep, new SuiteReports(found), planner.times()));
        }
        var codes = new TreeMap<String, String>();
        results.forEach((name, result) -> codes.put(name, result.code().name()));
        return codes;
    }

    private static List<String> body(Path sum) throws IOException {
        return Files.readAllLines(sum).stream()
                .skip(1)
                .filter(line -> !line.isEmpty())
                .toList();
    }

    @Test
    void theSumIsThatOfOneRuntestInEachVariation() throws IOException {
        suite.file("prog", "#!/bin/sh\necho built\n");
        file("calc.a/0.exp", "set early defined")
                .file("calc.a/a.exp", "pass prologue\neach *.t\neach 1.t")
                .file("calc.a/1.t", "pass twice; pass twice; pass [exec ./prog]")
                .file("calc.a/2.t", "pass $early; fail \"bad on $current_target_name\"")
                .file("calc.a/3.t", "kfail 17 known")
                .file("calc.a/4.t", "if {[runtest_file_p $runtests inner]} { xpass nested }")
                .file("calc.b/counts.exp", "set n 0\neach *.t\npass \"ran $n\"")
                .file("calc.b/1.t", "incr n; pass one")
                .file("calc.b/whole.exp", "exec echo ran >> " + root + "/runs\nuntested later")
                .file("calc.c/appends.exp", "append flags -x\neach *.t\neach *.t")
                .file("calc.c/1.t", "pass \"1 $flags\"")
                .file("calc.c/2.t", "pass \"2 $flags\"");
        options = new RuntestOptions(Optional.empty(), List.of("'--target_board=unix{-O1,-O2}'"));
        order = Selection.Order.LEXICAL;
        Map<String, String> codes = run(2);
        assertThat(codes)
                .hasSize(20)
                .containsAllEntriesOf(Map.of(
                        "calc.a/0.exp [unix/-O1]", "UNSUPPORTED",
                        "calc.a/a.exp [unix/-O1]", "PASS",
                        "calc.a/1.t [unix/-O1]", "PASS",
                        "calc.a/2.t [unix/-O2]", "FAIL",
                        "calc.a/3.t [unix/-O2]", "KFAIL",
                        "calc.a/4.t [unix/-O2]", "XPASS",
                        "calc.b/counts.exp [unix/-O2]", "PASS",
                        "calc.b/whole.exp [unix/-O2]", "UNTESTED"));
        assertThat(results.get("calc.a/1.t [unix/-O1]").parts().keySet())
                .containsExactly("twice", "twice (2)", "built", "twice (3)", "twice (4)", "built (2)");
        assertThat(Files.readAllLines(root.resolve("runs"))).hasSize(2);
        assertThat(root.resolve("out/calc.log")).content().contains("FAIL: bad on unix/-O2", "# of known failures");
        assertThat(messages).isEmpty();

        Suites.peer(suite.source(), "runtest", "--target_board=unix{-O1,-O2}");
        assertThat(body(root.resolve("out/calc.sum")))
                .containsExactlyInAnyOrderElementsOf(body(suite.source().resolve("calc.sum")));
    }

    @Test
    void aFileThatHangsOrBreaksRuntestIsBlamedAndTheRestRun() throws IOException {
        file("calc.a/a.exp", "each *.t")
                .file("calc.a/1.t", "pass begun; exec sh -c {echo $$ > " + root + "/pid; exec sleep 100}")
                .file("calc.a/2.t", "pass begun; exit 0")
                .file("calc.a/3.t", "pass begun; error broken")
                .file("calc.a/4.t", "pass begun; perror late")
                .file("calc.a/5.t", "pass innocent")
                .file("calc.a/6.t", "")
                .file("calc.b/b.exp", "exit 0");
        timeout = Optional.of(Duration.ofSeconds(1));
        assertThat(run(2))
                .isEqualTo(Map.of(
                        "calc.a/1.t",
                        "TIMEOUT",
                        "calc.a/2.t",
                        "UNRESOLVED",
                        "calc.a/3.t",
                        "UNRESOLVED",
                        "calc.a/4.t",
                        "UNRESOLVED",
                        "calc.a/5.t",
                        "PASS",
                        "calc.a/6.t",
                        "UNSUPPORTED",
                        "calc.b/b.exp",
                        "UNRESOLVED"));
        assertThat(root.resolve("out/calc.sum"))
                .content()
                .contains(
                        "FAIL: calc.a/1.t (Reached timeout",
                        "UNRESOLVED: calc.a/2.t (runtest ended with status 0",
                        "ERROR: broken");
        assertThat(ProcessHandle.of(
                        Long.parseLong(Files.readString(root.resolve("pid")).strip())))
                .isEmpty();
        assertThat(FileTrees.names(root.resolve("out"))).noneMatch(name -> name.startsWith("runtest"));
    }

    @Test
    void oneWorkerServesManyFilesWithTheFailedAndTheSlowFirst() throws IOException {
        file("calc.a/a.exp", "setup_xfail *-*-*\nif {[runtest_file_p $runtests 0.t]} { fail expected }\neach *.t")
                .file("calc.a/1.t", "pass [pid]")
                .file("calc.a/2.t", "pass [pid]")
                .file("calc.a/3.t", "fail [pid]")
                .file("calc.b/b.exp", "fail unnamed");

        options = new RuntestOptions(Optional.of("calc"), List.of());
        Files.createDirectories(root.resolve("out/work/calc"));
        Files.writeString(
                root.resolve("out/work/calc").resolve(OutputFolders.TIMES), "900 calc.a/2.t\n-0.001 calc.a/3.t\n");
        assertThat(run(1, "calc.a/1.t", "calc.a/2.t", "calc.a/3.t"))
                .isEqualTo(Map.of("calc.a/1.t", "PASS", "calc.a/2.t", "PASS", "calc.a/3.t", "FAIL"));
        assertThat(results.keySet()).containsExactly("calc.a/3.t", "calc.a/2.t", "calc.a/1.t");
        assertThat(results.values().stream()
                        .map(result -> result.parts().keySet())
                        .distinct())
                .hasSize(1);
    }

    @Test
    void noResultIsLostWhereverItIsRecorded() throws IOException {
        file(
                        "lib/calc.exp",
                        LIBRARY
                                + "proc calc_exit {} { global dirty; fail always; if {[info exists dirty]} { fail leaked } }")
                .file("calc.a/a.exp", """
                        set chosen {}
                        foreach name {1.t 2.t} { if {[runtest_file_p $runtests $name]} { lappend chosen $name } }
                        foreach name $chosen { set dirty 1; fail $name }""");
        assertThat(run(1)).isEqualTo(Map.of("calc.a/1.t", "FAIL", "calc.a/2.t", "FAIL", ResultLines.OUTSIDE, "FAIL"));
        assertThat(messages)
                .singleElement()
                .asString()
                .startsWith("error: ")
                .endsWith("outside any test: FAIL: leaked");
        assertThat(ResultLines.findings(Files.readString(root.resolve("out/calc.sum"))))
                .containsExactly("FAIL: 1.t", "FAIL: 2.t", "FAIL: always", "FAIL: leaked");
    }

    @Test
    void whatAnExpDoesWithItsFilesAfterwardsIsTheirs() throws IOException {
        String first =
                "set built {}\nforeach f {1 2} {\n if {[runtest_file_p $runtests $f]} { pass $f; lappend built $f }\n}\n";
        file("calc.a/a.exp", first + "foreach f $built { if {$f == 1 && [runtest_file_p $runtests $f]} { fail run } }")
                .file(
                        "lib/calc.exp",
                        "proc both {} {\nglobal runtests\n" + first
                                + "foreach f $built { if {$f == 1} { fail run } }\n}")
                .file("calc.b/b.exp", "both")
                .file("calc.c/c.exp", first + "if {[llength $built] > 1} { fail link }")
                .file(
                        "calc.c/kept.exp",
                        first.replace("set built", "set other").replace("built", "all") + "foreach f $all { fail $f }")
                .file("calc.d/d.exp", """
foreach f {1 2} { if {[runtest_file_p $runtests $f]} { pass $f; set made($f) 1 } }
if {[info exists made(1)] && [runtest_file_p $runtests 1]} { fail run }""");
        assertThat(run(1))
                .isEqualTo(Map.of(
                        "calc.a/1",
                        "FAIL",
                        "calc.a/2",
                        "PASS",
                        "calc.b/1",
                        "FAIL",
                        "calc.b/2",
                        "PASS",
                        "calc.c/c.exp",
                        "FAIL",
                        "calc.c/kept.exp",
                        "FAIL",
                        "calc.d/1",
                        "PASS",
                        "calc.d/2",
                        "PASS"));
        assertThat(messages).singleElement().asString().startsWith("error: ").contains("1 was not run in full");
    }

    @Test
    void aPathHasItsTestsWhicheverExpAsksForThem() throws IOException {
        file("calc.a/a.exp", "each sub/*.t\nforeach f {x y} { if {[runtest_file_p $runtests dumps/$f]} { pass $f } }")
                .file("calc.a/other.exp", "exec touch " + root + "/listed; each *.t")
                .file("calc.a/whole.exp", "each sub/*.t; pass after")
                .file("calc.a/sub/1.t", "fail one")
                .file("calc.a/sub/own.exp", "pass own")
                .file("calc.a/dumps/x.d", "")
                .file("calc.a/dumps/none.exp", "");
        assertThat(run(1, "calc.a/sub", "calc.a/dumps/x.d"))
                .isEqualTo(Map.of(
                        "calc.a/sub/1.t",
                        "FAIL",
                        "calc.a/sub/own.exp",
                        "PASS",
                        "calc.a/whole.exp",
                        "FAIL",
                        "calc.a/dumps/x",
                        "PASS"));
        assertThat(root.resolve("listed")).doesNotExist();
    }

    @Test
    void onlyTheFolderOfAKilledRunIsRemoved() throws IOException {
        Path out = Files.createDirectory(root.resolve("scratch"));
        Files.writeString(Files.createDirectories(out.resolve("runtest-1/2")).resolveSibling("workers.lock"), "17\n");
        Files.createDirectory(out.resolve("runtest-notes"));
        try (var live = new ScratchFolder(out, "runtest-")) {
            new ScratchFolder(out, "runtest-").close();
            assertThat(live.path()).exists();
        }
        assertThat(FileTrees.names(out)).containsExactly("runtest-notes");
    }

    @Test
    void anInterruptedRunKillsItsTestAndHasNoSummary() throws IOException {
        Path pid = root.resolve("pid");
        file("calc.a/a.exp", "each *.t").file("calc.a/1.t", "exec sh -c {echo $$ > " + pid + "; exec sleep 100}");
        var interrupter = new Thread(() -> {
            for (int tries = 0; tries < 3000 && pid.toFile().length() == 0; tries++) {
                LockSupport.parkNanos(10_000_000);
            }
            invocation.cancellation().cancel();
        });
        interrupter.start();
        assertThat(run(1)).isEqualTo(Map.of("calc.a/1.t", "SKIPPED"));
        assertThat(root.resolve("out/calc.sum")).content().contains("cut short").doesNotContain("Summary");
        assertThat(ProcessHandle.of(Long.parseLong(Files.readString(pid).strip())))
                .isEmpty();
    }

    @Test
    void whatStopsRuntestIsShown() throws IOException {
        options = new RuntestOptions(Optional.empty(), List.of("--outdir x"));
        assertThatThrownBy(() -> run(1)).hasMessage("cannot pass --outdir to runtest: give runline --out");
        options = new RuntestOptions(Optional.empty(), List.of("--nonsense"));
        assertThatThrownBy(() -> run(1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Illegal Argument \"--nonsense\"");
    }

    @Test
    void anLlvmTreeThatNamesItsToolIsStillRunByItsRunLines() throws IOException {
        suite.file("site.exp", "set tool llvm\n")
                .file("d/dg.exp", "RunLLVMTests [glob $srcdir/$subdir/*.t]\n")
                .file("d/a.t", "RUN: true\n");
        assertThat(run(1)).isEqualTo(Map.of("d/a.t", "PASS"));
    }
}
