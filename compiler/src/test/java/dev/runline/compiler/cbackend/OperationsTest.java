package dev.runline.compiler.cbackend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.compiler.ir.Module;
import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import dev.runline.compiler.toolchain.Toolchain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the C for each operation to the code that LLVM generates for it, on edge values and under the sanitizer for
 * undefined behaviour. A run takes a seeded sample of the operations' types; {@code -Dshare=1} takes all.
 */
class OperationsTest {
    private static final String DRIVER = """
            #include <stdio.h>
            extern const struct { const char *name; void (*run)(long, long, long, unsigned char *); } cases[];
            int main(void) {
              for (int n = 0; cases[n].name; n++) {
                unsigned long hash = 0;
                for (int i = 0; i < VALUES * VALUES; i++) {
                  unsigned char result[128] = {0};
                  cases[n].run(i / VALUES, i % VALUES, (i / VALUES + 3 * i) % VALUES, result);
                  for (int k = 0; k < 128; k++) hash = (hash ^ result[k]) * 1099511628211 + (hash >> 40);
                }
                printf("%s: %lx\\n", cases[n].name, hash);
              }
            }
            """;

    private static final String SANITIZE =
            " -fsanitize=undefined,float-cast-overflow -fsanitize-undefined-trap-on-error";

    @TempDir
    static Path folder;

    private static List<String> expected = List.of();

    @BeforeAll
    static void buildWithLlvm() throws IOException {
        System.setProperty(Toolchain.CACHE_PROPERTY, Processes.CACHE.toString());
        String text = new OperationCases(new Random(Long.getLong("seed", 1)), Integer.getInteger("share", 4)).module();
        Files.writeString(folder.resolve("cases.ll"), text);
        Files.writeString(folder.resolve("driver.c"), DRIVER);
        try (Module module = Module.parse(text)) {
            Files.writeString(folder.resolve("cases.c"), ModuleWriter.translate(module));
        }
        run("gcc -O2 -c driver.c -DVALUES=" + OperationCases.VALUES);
        run(Processes.TOOLCHAIN.bin() + "/llc -relocation-model=pic -filetype=obj cases.ll");
        run("gcc driver.o cases.o -lm -o reference");
        expected = run("./reference").lines().toList();
        assertThat(expected).hasSizeGreaterThan(300);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gcc -O2", "gcc -O0" + SANITIZE, "clang -O0" + SANITIZE})
    void theCComputesWhatLlvmsCodeDoes(String compiler) {
        run(compiler.replace("clang", Processes.TOOLCHAIN.bin() + "/clang") + " -w driver.o cases.c -lm -o translated");
        assertThat(run("./translated").lines()).containsExactlyElementsOf(expected);
    }

    private static String run(String command) {
        Outcome outcome = Processes.run(folder, "", List.of(command.split(" ")));
        assertThat(outcome.status()).as("%s: %s", command, outcome.err()).isZero();
        return outcome.out();
    }
}
