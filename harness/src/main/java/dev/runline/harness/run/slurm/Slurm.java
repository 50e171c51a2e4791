package dev.runline.harness.run.slurm;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Slurm's commands. {@code options} go to every sbatch. */
record Slurm(List<String> options, RunlineInvocation invocation) {
    private static final Duration TIME_LIMIT = Duration.ofMinutes(1);

    /** An id means something only on its own cluster, which sbatch names unless it is the local one. */
    record Job(String id, Optional<String> cluster) {
        private List<String> command(String... words) {
            return Stream.concat(
                            Stream.concat(Stream.of(words[0]), cluster.map(name -> "--clusters=" + name).stream()),
                            Stream.of(words).skip(1))
                    .toList();
        }

        /** One task of the array. */
        Job task(int number) {
            return new Job(id + "_" + number, cluster);
        }

        @Override
        public String toString() {
            return id + cluster.map(name -> " on " + name).orElse("");
        }
    }

    /** {@code tasks} is as for {@code --array}. */
    Job submit(Path script, String tasks) throws IOException {
        var words = new ArrayList<>(
                List.of("sbatch", "--job-name=runline", "--no-requeue", "--export=ALL", "--output=/dev/null"));
        words.addAll(options);
        words.addAll(List.of("--parsable", "--array=" + tasks, script.toString()));
        Query answer = ask(words);
        Matcher id = Pattern.compile("(?m)^([0-9]+)(?:;(\\S+)?.*)?$").matcher(answer.output());
        if (!answer.exit().succeeded() || !id.find()) {
            throw new BadInputException("Slurm refused the job: " + (answer.errors() + answer.output()).strip());
        }
        return new Job(id.group(1), Optional.ofNullable(id.group(2)));
    }

    /** The state of each of the job's tasks that Slurm still remembers; empty if the controller does not answer. */
    Optional<Map<Integer, TaskState>> states(Job job) {
        Query answer;
        try {
            answer = ask(job.command(
                    "squeue",
                    "--noheader",
                    "--array",
                    "--all",
                    "--states=all",
                    "--jobs=" + job.id(),
                    "--format=%K %T %R"));
        } catch (IOException hung) {
            return Optional.empty();
        }
        if (!answer.exit().succeeded() && !answer.errors().contains("Invalid job id")) {
            return Optional.empty();
        }
        var states = new HashMap<Integer, TaskState>();
        Pattern.compile("(?m)^([0-9]{1,9}) (\\S+)(.*)$")
                .matcher(answer.output())
                .results()
                .forEach(task -> states.put(
                        Integer.valueOf(task.group(1)),
                        new TaskState(task.group(2), task.group(3).strip())));
        return Optional.of(states);
    }

    /** Returns why it failed. */
    Optional<String> cancel(Job job) {
        try {
            Query answer = ask(job.command("scancel", job.id()));
            return answer.exit().succeeded()
                    ? Optional.empty()
                    : Optional.of("scancel " + answer.exit().describe(answer.errors()));
        } catch (IOException | BadInputException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    private Query ask(List<String> words) throws IOException {
        Path here = invocation.directory();
        Environment environment = invocation.environment();
        // A user's defaults for squeue could hide a running task, which would then be run twice.
        for (String name : environment.variables().keySet()) {
            environment =
                    name.startsWith("SQUEUE_") || name.startsWith("SCANCEL_") ? environment.without(name) : environment;
        }
        Path program = environment
                .which(words.get(0), here)
                .orElseThrow(() -> new BadInputException(
                        "--executor slurm needs " + words.get(0) + " on PATH (Debian's slurm-client)"));
        var builder = new ProcessBuilder(
                Stream.concat(Stream.of(program.toString()), words.stream().skip(1))
                        .toList());
        builder.environment().clear();
        builder.environment().putAll(environment.variables());
        return run(builder.directory(here.toFile()));
    }

    /** Not in a sandbox, which would kill what a site's wrapper leaves running, such as a shared ssh connection. */
    private static Query run(ProcessBuilder builder) throws IOException {
        Path folder = Files.createTempDirectory("runline-slurm");
        try {
            Path out = folder.resolve("out");
            Path err = folder.resolve("err");
            Process process = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            process.getOutputStream().close();
            if (process.onExit()
                    .completeOnTimeout(process, TIME_LIMIT.toSeconds(), TimeUnit.SECONDS)
                    .join()
                    .isAlive()) {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
                throw new IOException(builder.command().get(0) + " did not end in " + Decimals.limit(TIME_LIMIT));
            }
            return new Query(
                    Exit.of(process.exitValue()),
                    Utf8.decode(Files.readAllBytes(out)),
                    Utf8.decode(Files.readAllBytes(err)));
        } finally {
            FileTrees.delete(folder);
        }
    }
}
