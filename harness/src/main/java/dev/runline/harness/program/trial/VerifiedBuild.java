package dev.runline.harness.program.trial;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.build.BuildRunner;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.elf.ElfFile;
import dev.runline.harness.support.files.FileTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What a method built of a program, and has passed. */
public record VerifiedBuild(ProgramCase test, String method, BuiltProgram product) {
    private static final List<String> THREAD_STARTS =
            List.of("pthread_create", "thrd_create", "_M_start_thread", "GOMP_parallel", "__kmpc_fork_call");

    /** Searched for among the imports only, since a static C library has them whether or not they are used. */
    private static final Set<String> PARALLEL_IMPORTS = Set.of(
            "fork",
            "vfork",
            "clone",
            "posix_spawn",
            "posix_spawnp",
            "popen",
            "system",
            "sched_getaffinity",
            "get_nprocs",
            "omp_get_max_threads");

    private static final long MAX_SEARCHED_BYTES = 64 << 20;

    /** False if only its build was measured. */
    public boolean wasRun() {
        return !test.context().choices().tools().options().compileOnly();
    }

    /** Whether the metric is taken when it is built, and not when it runs. */
    public boolean isOfBuild(String metric) {
        return product.metrics().containsKey(metric);
    }

    /** Builds it once more, in a folder of its own, and returns the metrics of that. */
    public Map<String, Double> rebuild(Execution execution) throws IOException, MethodFailure {
        ProgramCase again = moved(test.program(), "build");
        FileTrees.delete(again.scratch());
        Files.createDirectories(again.scratch());
        Map<String, Double> metrics =
                new Trial(again, execution).rebuild(method).metrics();
        FileTrees.delete(again.scratch());
        return metrics;
    }

    /** Whether its code names a function for using several processors. On a busy machine its times would not show it. */
    public boolean startsThreads() throws IOException {
        Path file = product.file();
        if (!Files.isRegularFile(file) || Files.size(file) > MAX_SEARCHED_BYTES) {
            return false;
        }
        String imports = ElfFile.read(file).map(ElfFile::dynamicNames).orElse("");
        return Stream.of(imports.split("\0", -1)).anyMatch(PARALLEL_IMPORTS::contains)
                || THREAD_STARTS.stream().anyMatch(Files.readString(file, ISO_8859_1)::contains);
    }

    /** With another scratch folder, since the first may hold the output of a method that failed. */
    ProgramCase moved(Program program, String purpose) {
        Path scratch = test.scratch().resolve("again").resolve(method).resolve(purpose);
        return new ProgramCase(test.name(), program, test.setting(), test.methods(), scratch, test.context());
    }

    /** For finding tools as its build did. */
    BuildRunner tools(Execution execution) {
        return new BuildRunner(
                execution,
                test.setting().suite(),
                test.context().machine(),
                test.program().folder(),
                Duration.ZERO);
    }
}
