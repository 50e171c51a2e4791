package dev.runline.cli.nightly;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.suite.discovery.UnaimedSuites;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnaimedSuitesTest {
    @TempDir
    Path tree;

    private void write(String file, String text) throws IOException {
        AtomicFile.write(tree.resolve(file), Utf8.encode(text.replace(';', '\n')));
    }

    private List<String> among(String folder, boolean ofPrograms) {
        return UnaimedSuites.among(
                        BundledCompiler.workspace(
                                RunlineInvocation.ofProcess(List.of()),
                                tree,
                                Overrides.NONE,
                                List.of(),
                                Diagnostics.Level.ERROR),
                        List.of(tree.resolve(folder)),
                        ofPrograms)
                .stream()
                .map(found -> tree.relativize(found).toString())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            test/runline.toml | name = 's'                             | true  | true
            runline.toml      | name = 's'                             | true  | true
            test/runline.toml | name = 's';path = ['.']                | false | false
            runline.toml      | name = 's';path = ['.']                | false | false
            test/runline.toml | name = 's';embedded = true             | false | false
            test/runline.toml | name = 's';embedded = false            | false | false
            test/runline.toml | name = 's';[environment];PATH = '/bin' | false | false
            test/runline.toml | name = 's';path = ['absent']           | false | false
            test/runline.toml | path = ['.']                           | false | false
            test/lit.cfg.py   | raise SystemExit(1)                    | false | true
            test/site.exp     | set llvmtoolsdir "."                   | false | true
            test/site.exp     | set target_triplet "x"                 | true  | true
            test/dg.exp       | load_lib llvm-dg.exp                   | true  | true
            test/a.c          | int main;                              | false | true
            """)
    void followsEachKindOfSuitesRule(String file, String text, boolean forCheck, boolean forPrograms)
            throws IOException {
        Files.createDirectories(tree.resolve("test"));
        write(file, text);
        assertThat(among("test", false)).isEqualTo(forCheck ? List.of("test") : List.of());
        assertThat(among("test", true)).isEqualTo(forPrograms ? List.of("test") : List.of());
    }

    @Test
    void aNestedSuiteDoesNotInheritItsParentsTools() throws IOException {
        write("test/runline.toml", "name = 's';path = ['.'];excludes = ['Inputs']");
        write("test/refined/runline.toml", "timeout = 5");
        write("test/Inputs/sample/runline.toml", "name = 'never run'");
        write("test/a/own/runline.toml", "name = 'own'");
        assertThat(among("test", false)).containsExactly("test/a/own");
    }
}
