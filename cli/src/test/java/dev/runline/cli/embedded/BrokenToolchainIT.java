package dev.runline.cli.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.compiler.toolchain.Toolchain;
import dev.runline.harness.files.Cache;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokenToolchainIT {
    @Test
    void aLibraryThatWillNotLoadIsAPlainMessageAndFailsUnderNot(@TempDir Path folder)
            throws IOException, InterruptedException {
        Path cache = folder.resolve("cache");
        Path home = cache.resolve(new Toolchain(Cache.root()).bin().getParent().getFileName());
        Runline user = new Runline(folder).with("RUNLINE_CACHE", cache.toString());
        // Enough to pass for an unpacked toolchain, whose JNI library is then missing.
        user.write(home.resolve("bin/clang").toString(), "cut short");
        user.write(home.resolve("lib/libLLVM.so.20.1").toString(), "cut short");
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
