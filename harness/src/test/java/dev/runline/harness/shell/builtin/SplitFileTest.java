package dev.runline.harness.shell.builtin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.filecheck.ToolRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitFileTest {
    @TempDir
    Path directory;

    private ToolRun split(String text, String... arguments) throws IOException {
        return ToolRun.of(new SplitFile(), directory, text, Map.of(), List.of(arguments));
    }

    @Test
    void writesEachPart() throws IOException {
        assertThat(split("top\n;--- a\n\351\n//--- b/c\n2", "-", "out", "--leading-lines")
                        .status())
                .isZero();
        assertThat(files(directory.resolve("out"))).isEqualTo(Map.of("a", "\n\n\351\n", "b/c", "\n\n\n\n2"));
    }

    @Test
    void writesNothingIfAnyNameIsBad() throws IOException {
        assertThat(split("#--- a\n#--- a\n", "-", "out"))
                .isEqualTo(new ToolRun(1, "-:2: error: '#--- a' occurs more than once\n"));
        assertThat(directory.resolve("out")).doesNotExist();
    }

    @Test
    void aPartThatCannotBeWrittenIsAnError() throws IOException {
        assertThat(split("#--- a\n#--- a/b\n", "-", "out"))
                .isEqualTo(new ToolRun(1, "split-file: error: -: Not a directory\n"));
    }

    @Test
    void agreesWithLlvm() throws Exception {
        var random = new Random(1);
        List<String> lines = List.of(
                "#--- a",
                "//--- b/c",
                ";--- d",
                "/--- e",
                "#--- ",
                "#--- f ",
                "--- g",
                "x",
                "y",
                "",
                "\351--- h",
                "\303\251--- i");
        List<String> commands = List.of(
                "in out",
                "in out",
                "--leading-lines in out",
                "- out --leading-lines",
                "in out -leading-lines",
                "in old",
                "in",
                "none out",
                "in in/x",
                "in out x");
        for (int i = 0; i < 150; i++) {
            var text = new StringBuilder();
            String newline = random.nextInt(4) == 0 ? "\r\n" : "\n";
            for (int n = random.nextInt(7); n > 0; n--) {
                text.append(lines.get(random.nextInt(lines.size())))
                        .append(n > 1 || random.nextBoolean() ? newline : "");
            }
            List<String> arguments =
                    List.of(commands.get(random.nextInt(commands.size())).split(" ", -1));
            Path ours = prepare("ours" + i, text);
            Path theirs = prepare("theirs" + i, text);
            assertThat(ToolRun.of(new SplitFile(), ours, text.toString(), Map.of(), arguments))
                    .as("%s on %s", arguments, text)
                    .isEqualTo(ToolRun.ofPeer("split-file", theirs, text.toString(), Map.of(), arguments));
            assertThat(files(ours)).as("%s on %s", arguments, text).isEqualTo(files(theirs));
        }
    }

    private Path prepare(String name, CharSequence text) throws IOException {
        Path folder = Files.createDirectory(directory.resolve(name));
        Files.writeString(folder.resolve("in"), text, ISO_8859_1);
        Files.writeString(folder.resolve("old"), "in the way");
        return folder;
    }

    private static Map<String, String> files(Path root) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> all = Files.walk(root)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                files.put(root.relativize(file).toString(), Files.readString(file, ISO_8859_1));
            }
        }
        files.keySet().removeAll(Set.of("stdin", "stdout", "stderr"));
        return files;
    }
}
