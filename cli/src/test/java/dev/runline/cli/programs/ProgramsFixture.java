package dev.runline.cli.programs;

import dev.runline.cli.Runline;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A working folder with a space in its name, and the last run of {@code programs} in it. */
abstract class ProgramsFixture {
    static final String STDIO = "#include <stdio.h>\n#include <stdlib.h>\n";

    Path folder = Path.of("");
    Runline runline = new Runline(folder);

    @BeforeEach
    void makeFolder(@TempDir Path temporary) throws IOException {
        folder = Files.createDirectory(temporary.resolve("my work"));
        runline = new Runline(folder).inThisJvm();
    }

    /** A C program whose main function has that body. */
    void program(String path, String body) throws IOException {
        runline.write(path, STDIO + "int main(int argc, char **argv) {\n" + body + "\n}\n");
    }

    Runline.Ran programs(String... arguments) throws IOException, InterruptedException {
        return runline.run(Stream.concat(Stream.of("programs", "-o", "results.json"), Stream.of(arguments))
                .toArray(String[]::new));
    }

    Map<String, String> verdicts() {
        return runline.verdicts("results.json");
    }

    TestRecord result(String path) {
        return ResultFile.read(folder.resolve("results.json")).tests().stream()
                .filter(test -> test.name().path().equals(path))
                .findFirst()
                .orElseThrow();
    }

    double metric(String path, String name) {
        return result(path).metrics().value(name).orElseThrow();
    }
}
