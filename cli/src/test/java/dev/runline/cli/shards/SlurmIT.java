package dev.runline.cli.shards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.cli.Runline;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.reports.results.ResultFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On the real Slurm that {@code .ci/slurm} starts. */
class SlurmIT {
    @TempDir
    Path parent;

    private Path folder;
    private Runline runline;

    @BeforeEach
    void needsACluster() throws IOException {
        assumeTrue(System.getenv("SLURM_CONF") != null, "needs the Slurm of .ci/slurm, named by SLURM_CONF");
        folder = Files.createDirectory(parent.resolve("it's 100% shared"));
        runline = new Runline(folder);
        runline.write("test/runline.toml", "name = 's'\nsuffixes = ['.t']\n");
        runline.write("test/a.t", "RUN: true\n");
        runline.write("test/b.t", "RUN: no-such-tool\n");
        runline.write("test/c.t", "RUN: false\nXFAIL: *\n");
        runline.write("test/d.t", "RUN: false\nREQUIRES: absent\n");
        // Waits to be cancelled, the first time that it runs on the cluster.
        runline.write(
                "test/slow.t",
                "RUN: if [ -n \"$SLURM_JOB_ID\" ] && [ ! -e %S/job ]; then echo ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
                        + " $SLURM_JOB_PARTITION $SLURM_JOB_NAME > %t; mv %t %S/job; sleep 300; fi\n");
    }

    private Process start() throws Exception {
        Process process = runline.builder(List.of(
                        "env",
                        "--default-signal",
                        Runline.LAUNCHER.toString(),
                        "check",
                        "--executor",
                        "slurm",
                        "--num-shards",
                        "3",
                        "--partition",
                        "other",
                        "--sbatch-arg=--job-name=mine",
                        "-o",
                        "cluster.json"))
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        for (int tries = 0; !Files.exists(folder.resolve("test/job")); tries++) {
            assertThat(process.isAlive() && tries < 1200)
                    .as(Files.readString(folder.resolve("log")))
                    .isTrue();
            Thread.sleep(100);
        }
        return process;
    }

    @Test
    void aShardThatIsCancelledInMidRunIsResubmittedAndTheVerdictsAreALocalRuns() throws Exception {
        Process process = start();
        String[] job = Files.readString(folder.resolve("test/job")).strip().split(" ", -1);
        assertThat(job).endsWith("other", "mine");
        runline.other("scancel", job[0]);
        assertThat(process.waitFor()).isEqualTo(1);
        assertThat(folder.resolve("log"))
                .content()
                .contains("was lost; resubmitted", "b.t:1: 'no-such-tool': command not found", "(5 of 5)");
        runline.run("check", "-o", "local.json");
        assertThat(runline.verdicts("cluster.json")).hasSize(5).isEqualTo(runline.verdicts("local.json"));
    }

    @Test
    void whatAShardFinishesAfterItWasCancelledDoesNotCount() throws Exception {
        // This Java ignores SIGTERM, and so stands for a shard that is through before its own signal comes.
        Path java = runline.write(
                "jdk/bin/java",
                "#!/bin/sh\ntrap '' TERM\nexec '" + System.getProperty("java.home") + "/bin/java' \"$@\"\n");
        Files.setLastModifiedTime(
                java, Files.getLastModifiedTime(Path.of(System.getProperty("java.home"), "bin/java")));
        runline.write(
                "test/slow.t",
                "RUN: if [ ! -e %S/job ]; then touch %S/job; scancel ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; false; fi\n");
        var ran = runline.with("JAVA_HOME", folder.resolve("jdk").toString())
                .run("check", "--executor=slurm", "-o", "cluster.json", "test/slow.t");
        assertThat(ran.all()).contains("was lost; resubmitted");
        assertThat(runline.verdicts("cluster.json")).isEqualTo(Map.of("slow.t", "PASS"));
    }

    @Test
    void ctrlCCancelsTheJobs() throws Exception {
        Process process = start();
        runline.other("kill", "-INT", Long.toString(process.pid()));
        assertThat(process.waitFor()).isGreaterThan(1);
        assertThat(runline.other("squeue", "--noheader", "--name=mine", "--states=PENDING,RUNNING")
                        .all())
                .isEmpty();
        assertThat(runline.verdicts("cluster.json")).doesNotContainKey("slow.t");
    }

    @Test
    void aNightlyRunKeepsEachProgramOnOneNamedNode() throws Exception {
        FileTrees.delete(folder.resolve("test"));
        runline.run("init");
        var programs = runline.run("programs", "--executor=slurm", "-o", "programs.json");
        assertThat(programs.status()).as(programs.all()).isZero();
        assertThat(ResultFile.read(folder.resolve("programs.json")).tests())
                .isNotEmpty()
                .allSatisfy(test -> {
                    assertThat(test.metrics().labels()).containsEntry("node", "node1");
                    assertThat(test.metrics().samples())
                            .containsKeys("native.exec_time", "llc.exec_time", "jit.exec_time");
                });
        var nightly = runline.run("nightly", "--executor", "slurm", "--num-shards", "2");
        assertThat(nightly.status()).as(nightly.all()).isZero();
        assertThat(runline.other("grep", "-rl", "--include=*.html", "node1", "runline-out")
                        .out())
                .isNotEmpty();
    }

    @Test
    void slurmsRefusalIsPassedOn() throws Exception {
        var ran = runline.run("check", "--executor=slurm", "--partition=absent");
        assertThat(ran.status()).isEqualTo(2);
        assertThat(ran.err()).contains("Slurm refused the job", "absent");
    }
}
