package dev.runline.cli.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.compiler.toolchain.Toolchain;
import dev.runline.harness.support.files.Cache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokenToolchainIT {
    @Test
    void aDamagedCacheIsMendedAndNoOtherToolRunsInThePlaceOfOurs(@TempDir Path folder)
            throws IOException, InterruptedException {
        Path cache = folder.resolve("cache");
        Path home = cache.resolve(new Toolchain(Cache.root()).bin().getParent().getFileName());
        Runline user = new Runline(folder)
                .with("RUNLINE_CACHE", cache.toString())
                .with("PATH", folder + "/bin:" + System.getenv("PATH"));
        for (String name : List.of("llc", "opt", "count")) {
            user.write("bin/" + name, "#!/bin/sh\necho another\n");
        }
        user.write("test/runline.toml", "name = 'broken'");
        user.write(
                "test/ours.ll", "; RUN: llc --version | grep LLVM\n; RUN: (opt --version | grep LLVM; not count 1)\n");
        assertThat(user.run("check").status()).isZero();

        Files.delete(home.resolve("bin/llc"));
        user.other("sh", "-c", "chmod -x cache/tools-*/opt cache/tools-*/count");
        assertThat(user.run("check", "-v").out()).contains("PASS: ");

        user.write("a.tkal", "def main() { print(1); }");
        assertThat(user.run("tool", "kal", "a.tkal").out()).isEqualTo("1\n");
        assertThat(user.other("sh", "-c", "truncate -c -s 3000 cache/*/tkal-runtime-*.bc && ls cache/*/tkal-*")
                        .status())
                .isZero();
        assertThat(user.run("tool", "kal", "a.tkal").out()).isEqualTo("1\n");

        user.write("test/ours.ll", "; RUN: rm '" + home + "/bin/llc'\n; RUN: llc\n");
        assertThat(user.run("check").out()).contains("UNRESOLVED: ", "bin/llc: was removed or damaged during the run");
    }

    @Test
    void aLibraryThatWillNotLoadIsAPlainMessageAndFailsUnderNot(@TempDir Path folder)
            throws IOException, InterruptedException {
        Path cache = folder.resolve("cache");
        Path library = new Toolchain(cache).jniLibrary();
        Files.write(library, new byte[(int) Files.size(library)]);
        Runline user = new Runline(folder).with("RUNLINE_CACHE", cache.toString());
        user.write("test/runline.toml", "name = 'broken'");
        user.write("test/refused.ll", "; RUN: not opt %s\nwrong");

        Runline.Ran check = user.run("check", "-v");
        assertThat(check.status()).isOne();
        assertThat(check.out()).contains("opt: cannot load the embedded LLVM").doesNotContain("Exception", "\tat ");

        Runline.Ran tool = user.run("tool", "kal");
        assertThat(tool.status()).isGreaterThan(1);
        assertThat(tool.err()).startsWith("kal: cannot load the embedded LLVM").hasLineCount(1);
    }
}
