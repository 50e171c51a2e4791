package dev.runline.harness.program.trial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.process.Environment;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.shell.toolbox.ForkPolicy;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramHashTest {
    @TempDir
    Path folder;

    private void sh(String script) throws Exception {
        Process process = new ProcessBuilder("sh", "-ec", script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = Utf8.decode(process.getInputStream().readAllBytes());
        assertThat(process.waitFor()).as(output).isZero();
    }

    /** Of a file in {@code out}, run by these words or else by itself. */
    private Optional<String> hash(String product, String... engine) {
        Path file = folder.resolve("out").resolve(product);
        var built = new BuiltProgram(
                BuildStep.words(List.of(engine), file),
                engine.length == 0 ? BuiltProgram.Start.DIRECT : BuiltProgram.Start.COMMAND,
                file,
                Map.of());
        Toolbox toolbox =
                Toolbox.ofLit(new Environment(Map.of("PATH", folder + ":/usr/bin:/bin")), ForkPolicy.DEFAULT, true);
        return ProgramHash.of(built, List.of(), toolbox, folder, folder.resolve("out"));
    }

    @Test
    void coversCodeAndDataButNotTheirNames() throws Exception {
        sh("""
                mkdir out; echo 'int n = N; int main(void) { return n; }' | tee a.c > another.c
                cc -DN=1 a.c -o out/plain; cc -DN=1 -g another.c -o out/named; cc -DN=2 a.c -o out/other
                strip -o out/stripped out/plain
                cat out/plain a.c > out/appended; head -c 900 out/plain > out/cut
                """);
        assertThat(hash("plain")).isPresent().isEqualTo(hash("named")).isEqualTo(hash("stripped"));
        assertThat(Stream.of("plain", "other", "appended", "cut")
                        .map(name -> hash(name).orElseThrow()))
                .doesNotHaveDuplicates();
    }

    @Test
    void coversTheEngineItsFlagsAndItsLibrary() throws Exception {
        String library = "echo 'int n = N;' | cc -shared -fPIC -xc - -o libvm.so -DN=";
        sh(library + """
                1
                mkdir out; echo code > out/p
                echo 'extern int n; int main(void) { return n; }' | cc -xc - -o vm -L. -lvm -Wl,-rpath,'$ORIGIN'
                printf '#!/bin/sh\\nexec vm -fast "$@"\\n' > wrapper; chmod +x wrapper
                """);
        var hashes = new ArrayList<>(List.of(hash("p", "vm"), hash("p", "vm", "-O0"), hash("p", "wrapper")));
        assertThat(hash("p", "vm")).isEqualTo(hashes.get(0));
        sh(library + 2);
        hashes.addAll(List.of(hash("p", "vm"), hash("p", "wrapper"), hash("p", "env", "vm")));
        assertThat(hashes).allMatch(Optional::isPresent).doesNotHaveDuplicates();
    }

    @Test
    void coversWhatTheProgramOpensOrStartsByName() throws Exception {
        String parts =
                "echo 'int main(void) { return N; }' > n.c; cc -shared n.c -o librt0.so -DN=$n; cc n.c -o vm -DN=$n";
        sh("n=1; " + parts + """

            mkdir out
            echo 'int main(void) { return !dlopen("librt0.so", 1); }' | cc -include dlfcn.h -xc - -o out/opens -ldl -Wl,-rpath,"$PWD"
            echo 'int main(void) { return system("vm -fast"); }' | cc -include stdlib.h -xc - -o out/starts
            """);
        var hashes = new ArrayList<>(List.of(hash("opens"), hash("starts")));
        sh("n=2; " + parts);
        hashes.addAll(List.of(hash("opens"), hash("starts")));
        assertThat(hashes).allMatch(Optional::isPresent).doesNotHaveDuplicates();
    }

    @Test
    void thereIsNoneWhereTheEngineCannotBeSeen() throws Exception {
        sh("""
                mkdir out; echo code > out/p; echo 'import more' > vm.py
                printf '#!/bin/sh\\nexec "$VM" "$@"\\n' > opaque; printf '#!/usr/bin/env python3\\n' > vm; chmod +x opaque vm
                """);
        assertThat(List.of(
                        hash("p", "opaque"),
                        hash("p", "vm"),
                        hash("p", "python3", "vm.py"),
                        hash("p", "sh", "-c", "true"),
                        hash("p", "missing")))
                .allMatch(Optional::isEmpty);
    }
}
