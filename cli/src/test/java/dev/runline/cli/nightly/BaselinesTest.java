package dev.runline.cli.nightly;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.cli.SleepingCompiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BaselinesTest {
    /** Too short for any verdict. */
    private static final String HURRIED = "--timing-budget=0.001";

    private static final String PATIENT = "--timing-budget=60";

    @TempDir
    Path folder;

    private SleepingCompiler project;

    @BeforeEach
    void makeProject() throws Exception {
        project = new SleepingCompiler(folder.resolve("repo"));
    }

    /** Returns the summary. */
    private String night(String flags, int status, String... options) throws Exception {
        project.commit(flags);
        Stream<String> usual = Stream.of(".", "--out=" + folder.resolve("out"), "--nickname=box", "--no-reduce");
        Runline.Ran ran = project.run(
                new NightlyCommand(), Stream.concat(usual, Stream.of(options)).toArray(String[]::new));
        assertThat(ran.status()).as(ran.all()).isEqualTo(status);
        return ran.out();
    }

    private long keptFiles() throws IOException {
        try (Stream<Path> files = Files.walk(folder.resolve("out/baselines"))) {
            return files.filter(file -> Files.isRegularFile(file) && !file.endsWith("index.json"))
                    .count();
        }
    }

    @Test
    void aSlowNightAndALongerInputCancelOutAndAProgramBackFromFailingMeetsItsLastGoodBuild() throws Exception {
        night("-DNAP=16", 0, PATIENT);
        night("-DNAP=16 -DWRONG=1", 1, HURRIED);
        project.data("z");
        project.variables().put("SLOW_NIGHT", "1");
        assertThat(night("-DNAP=0 -DPAD=500", 0, PATIENT))
                .containsPattern("mine.exec_time .*improved.*run 1")
                .containsPattern("mine.text_size .*regressed");
        assertThat(folder.resolve("out/logs/timing.log")).content().contains("Suspects to measure again: 1.");
        assertThat(keptFiles())
                .as("one executable, its data, stdout and stderr")
                .isEqualTo(4);
    }

    @Test
    void whatNoNightCouldSeeAddsUpAgainstAnOlderBuildAndIsToldOnce() throws Exception {
        night("-DNAP=1", 0, PATIENT);
        assertThat(night("-DNAP=12 -DPAD=70", 0, HURRIED)).doesNotContain("regressed");
        assertThat(night("-DPAD=70 -DNAP=12", 0, PATIENT)).containsPattern("mine.exec_time .*regressed.*run 1");
        assertThat(night("-DNAP=12 -DPAD=140", 0, HURRIED, "--baseline-mb=0"))
                .containsPattern("mine.text_size .*regressed.*run 1");
        assertThat(folder.resolve("out/logs/timing.log"))
                .content()
                .contains("Kept builds that differ from tonight's: 1.");
        assertThat(keptFiles()).isZero();
    }
}
