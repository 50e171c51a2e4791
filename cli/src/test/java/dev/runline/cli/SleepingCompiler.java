package dev.runline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.options.Subcommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A repository whose compiler makes a program that sleeps for as long as the compiler says, so that a change of its
 * time is far beyond any machine's noise. Commands run in this JVM.
 */
public final class SleepingCompiler {
    private static final String PROGRAM = """
            #include <stdio.h>
            #include <stdlib.h>
            #include <unistd.h>
            #ifndef PAD
            #define PAD 0
            #endif
            #ifndef WRONG
            #define WRONG 0
            #endif
            #define TEXT(bytes) #bytes
            #define CODE(bytes) __asm__(".pushsection .text; .skip 10000 + " TEXT(bytes) "; .popsection");
            CODE(PAD)
            int main(void) {
              int letter = getc(fopen("data.txt", "r"));
              usleep(1000 * (NAP + (getenv("SLOW_NIGHT") ? 12 : 0) + (letter == 'z' ? 24 : 0)));
              putchar(letter + WRONG);
            }
            """;

    private final Runline files;
    private final Map<String, String> variables = new HashMap<>(System.getenv());

    public SleepingCompiler(Path folder) throws IOException, InterruptedException {
        this.files = new Runline(folder);
        files.write(
                "runline.toml",
                "[nightly]\nbuild = \"mkdir bin; cp mycc.sh bin/mycc\"\npath = [\"bin\"]\nsamples = 1\n");
        files.write("test-suite/runline.toml", """
                name = "p"
                embedded = false
                [program]
                methods = ["mine"]
                [methods.mine]
                build = "mycc %sources -o %exe"
                """);
        files.write("test-suite/nap.c", PROGRAM);
        data("a");
        git("init", "-q");
    }

    public Runline files() {
        return files;
    }

    public Map<String, String> variables() {
        return variables;
    }

    /** On "z" the program sleeps 24 ms longer. */
    public void data(String letter) throws IOException {
        files.write("test-suite/data.txt", letter);
        files.write("test-suite/nap.reference_output", letter + "exit 0\n");
    }

    /** {@code flags} define NAP in milliseconds, and may define WRONG as 1 and PAD as bytes of code. */
    public void compiler(String file, String flags) throws IOException {
        files.write(file, "#!/bin/sh\nexec gcc " + flags + " \"$@\"\n");
    }

    public void commit(String flags) throws IOException, InterruptedException {
        compiler("mycc.sh", flags);
        git("add", "mycc.sh", "runline.toml", "test-suite");
        git("commit", "-qm", flags);
    }

    public String git(String... arguments) throws IOException, InterruptedException {
        Stream<String> start = Stream.of("git", "-c", "user.name=Test Author", "-c", "user.email=test@localhost");
        Runline.Ran ran = files.other(Stream.concat(start, Stream.of(arguments)).toArray(String[]::new));
        assertThat(ran.status()).as(ran.all()).isZero();
        return ran.out();
    }

    public Runline.Ran run(Subcommand command, String... arguments) {
        ArgumentParser.parse(command, List.of(arguments));
        return files.run(command, variables);
    }
}
