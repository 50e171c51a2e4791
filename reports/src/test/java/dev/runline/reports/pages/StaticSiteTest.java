package dev.runline.reports.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.Samples;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StaticSiteTest {
    private static final Pattern LINK = Pattern.compile("(?:href|src)=\"([^\"#]+)");

    private History history;
    private Path root;

    @BeforeEach
    void open(@TempDir Path folder) {
        history = History.open(folder.resolve("history.db"));
        root = folder.resolve("web site");
    }

    @AfterEach
    void close() {
        history.close();
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !file.getFileName().toString().startsWith("."))
                    .toList();
        }
    }

    private int update() {
        return new StaticSite(history, root).update(false);
    }

    @Test
    void everyLinkLeadsToAFileInTheFolder() throws IOException {
        SampleSite.fill(history);
        update();
        for (Path file : files()) {
            assertThat(root.relativize(file).toString()).matches("[a-z0-9/-]+\\.[a-z]+");
            if (file.toString().endsWith(".html")) {
                assertThat(Files.readString(file)).doesNotContain("<img");
                LINK.matcher(Files.readString(file))
                        .results()
                        .map(link -> link.group(1))
                        .filter(link ->
                                !link.equals("data:,") && !link.startsWith("https://github.com/example/mycc/commit/"))
                        .forEach(link -> assertThat(file.resolveSibling(link).normalize())
                                .as("%s in %s", link, file)
                                .isRegularFile()
                                .startsWith(root));
            }
        }
        assertThat(root.resolve("index.html"))
                .content(UTF_8)
                .containsSubsequence("Machines", "Newly failing", "expected string not found", "llc / native");
        assertThat(root.resolve("runs/31/tests.csv")).content(UTF_8).contains("\"'=1+1", "node-7");
    }

    @Test
    void theOverviewPicturesTheLastRunsWithAGapForTheBrokenOne() {
        SampleSite.fill(history);
        MeansChart chart = MeansChart.of(history.timeline(history.runs("x86-64-release")));
        assertThat(chart.lines()).isNotEmpty().allSatisfy(line -> {
            assertThat(line.points()).hasSize(SampleSite.NIGHTS - 1);
            assertThat(line.points())
                    .filteredOn(point -> !point.joined())
                    .containsExactly(line.points().get(0), line.points().get(12));
        });
        assertThat(LivePages.at(history, "").orElseThrow())
                .contains(
                        "build failed, 0 tests",
                        "failed in 5 of the last 30 runs",
                        "https://github.com/example/mycc/commit/" + Samples.commit(29),
                        "First bad commit");
    }

    @Test
    void aTestWithoutMeasurementsHasAPageOnceItHasFailed() {
        IntStream.range(0, 4)
                .forEach(night -> history.store(Samples.run(
                        night,
                        Samples.result("s :: steady", Verdict.PASS),
                        Samples.result("s :: t", night == 1 ? Verdict.FAIL : Verdict.PASS))));
        update();
        String page = SampleSite.trend(history, 1, "s :: t");
        assertThat(root.resolve("index.html")).content(UTF_8).contains(page);
        assertThat(root.resolve("runs/2/index.html")).content(UTF_8).contains(page);
        assertThat(root.resolve(page).resolveSibling("changes.csv"))
                .content(UTF_8)
                .containsSubsequence("FAIL,PASS", "PASS,FAIL");
        assertThat(root.resolve(SampleSite.trend(history, 1, "s :: steady"))).doesNotExist();
    }

    @Test
    void aRunThatOnlyRegressedIsRedInTheListsToo() {
        IntStream.range(0, 6)
                .forEach(night -> history.store(Samples.run(
                        night,
                        Samples.measured("p", Map.of("text_size", List.of(night < 5 ? 1000.0 : 2000.0)), Map.of()))));
        update();
        assertThat(root.resolve("runs/6/index.html")).content(UTF_8).contains("headline bad");
        assertThat(root.resolve("machines.csv")).content(UTF_8).contains("regressed", "✓✓✓✓✓✗");
    }

    @Test
    void givesEachProgramItsRatiosToNative() {
        history.store(Samples.run(
                0,
                Samples.measured(
                        "p",
                        Map.of(
                                "native.exec_time",
                                List.of(2.0, 9.0, 1.0),
                                "llc.exec_time",
                                List.of(3.0),
                                "llc.compile_time",
                                List.of(0.25)),
                        Map.of("jit.status", "FAIL"))));
        update();
        assertThat(root.resolve("programs.csv"))
                .content(UTF_8)
                .isEqualTo(
                        "Program,Verdict,native run,jit run,llc run,jit / native,llc / native,llc compile\r\np,PASS,2,FAIL,3,*,1.5,0.25\r\n");
    }

    @Test
    void aNightRedoesNoOldRunAndEndsAsAFreshSiteWould() throws IOException {
        IntStream.range(0, 114).forEach(night -> history.store(Samples.night(night, night < 50 ? 2 : 1, 100)));
        update();
        FileTime old = FileTime.fromMillis(0);
        for (Path file : files()) {
            Files.setLastModifiedTime(file, old);
        }
        history.store(Samples.night(114, 1, 100));
        // The run, the one before it for its link, a trend, three comparisons, the machine and the overview.
        assertThat(update()).isEqualTo(8);
        assertThat(update()).isEqualTo(1);
        assertThat(Files.getLastModifiedTime(root.resolve("trends/1/1/runs-0.js")))
                .isEqualTo(old);
        assertThat(Files.getLastModifiedTime(root.resolve("runs/113/index.html")))
                .isEqualTo(old);
        assertThat(root.resolve("trends/1/1/runs-1.js")).content(UTF_8).contains("\"run\":101");
        for (Path file : files()) {
            String address = root.relativize(file).toString();
            if (!address.equals("machines/1/index.html") && !address.matches("runs/\\d\\d/.*")) {
                assertThat(LivePages.at(history, address)).as(address).contains(Files.readString(file));
            }
        }
    }

    @Test
    void theNewestRunIsNotComparedWithOneWithoutResults() {
        history.store(Samples.run(0, Samples.result("a", Verdict.PASS)));
        history.store(Samples.run(1));
        history.store(Samples.run(2, Samples.result("a", Verdict.PASS)));
        assertThat(MachinePage.baselines(history.runs("box")))
                .map(StoredRun::id)
                .containsExactly(1L);
    }

    @Test
    void aLateRunRedoesThePageThatFollowsIt() {
        history.store(Samples.run(0, Samples.result("a", Verdict.PASS)));
        history.store(Samples.run(2, Samples.result("a", Verdict.FAIL)));
        update();
        assertThat(root.resolve("runs/2/index.html")).content(UTF_8).contains("1 newly failing");
        history.store(Samples.run(1, Samples.result("a", Verdict.FAIL)));
        update();
        assertThat(root.resolve("runs/2/index.html")).content(UTF_8).contains("1 still failing");
    }

    @Test
    void leavesSomeoneElsesFrontPageAlone() throws IOException {
        Path index = Files.writeString(Files.createDirectory(root).resolve("index.html"), "<title>Home</title>");
        assertThatThrownBy(this::update).hasMessageContaining("runline did not write this");
        assertThat(files()).containsExactly(index);
        assertThat(index).hasContent("<title>Home</title>");
    }

    @Test
    void aLongReportTellsItsProgressAndSavesItOnTheWay() {
        for (int night = 0; night < 27; night++) {
            history.store(Samples.run(night, Samples.result("s :: t", Verdict.PASS)));
        }
        var told = new ArrayList<String>();
        // A second report at that moment finds what one after a kill would: two runs, two comparisons and two pages.
        new StaticSite(history, root, line -> told.add(line + "; left: " + update())).update(false);
        assertThat(told).containsExactly("box: 25 of 27 runs have their pages; left: 6");
    }
}
