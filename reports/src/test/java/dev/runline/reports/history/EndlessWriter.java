package dev.runline.reports.history;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.Samples;
import dev.runline.reports.results.TestRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A process that stores runs until it is killed or fails, and prints the number of each that is stored. */
final class EndlessWriter {
    static final int PROGRAMS = 600;

    private EndlessWriter() {}

    public static void main(String[] arguments) {
        int first = Integer.parseInt(arguments[1]);
        List<TestRecord> tests = Samples.programs(PROGRAMS, 0, 0);
        try (History history = History.open(Path.of(arguments[0]))) {
            for (int night = first; night < first + Integer.parseInt(arguments[2]); night++) {
                System.out.println(history.store(Samples.run("box", Samples.commit(night), night, tests))
                        .run()
                        .id());
            }
        } catch (BadInputException e) {
            System.out.println(e.getMessage());
            System.exit(2);
        }
    }

    /** {@code limits} is shell text that runs first. */
    static Process start(Path file, int first, int count, String limits) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(
                        "bash",
                        "-c",
                        limits + "\nexec \"$@\"",
                        "bash",
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-cp",
                        System.getProperty("java.class.path"),
                        EndlessWriter.class.getName(),
                        file.toString(),
                        Integer.toString(first),
                        Integer.toString(count))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }
}
