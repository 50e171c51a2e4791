package dev.runline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.support.files.FileTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the commands that the manual shows: each page's {@code sh} blocks, in order, in a project made by init. */
@Execution(ExecutionMode.CONCURRENT)
class DocsIT {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");

    /** What builds or times the checkout itself; {@code .ci/run} does that. */
    private static final Pattern FOR_THE_CHECKOUT =
            Pattern.compile("(?m)^(\\./runline|mvn|test-suite/MicroBenchmarks/|java -jar test-suite/)");

    @TempDir
    Path folder;

    @TempDir
    static Path shared;

    @BeforeAll
    static void makeTheSample() throws Exception {
        var ran = new Runline(shared).run("init", "sample");
        assertThat(ran.status()).as(ran.all()).isZero();
    }

    static Stream<String> pages() throws IOException {
        return Stream.concat(
                Stream.of("README.md"),
                FileTrees.names(Runline.ROOT.resolve("docs")).stream()
                        .filter(name -> name.endsWith(".md"))
                        .map(name -> "docs/" + name));
    }

    private static List<MatchResult> blocks(String page) throws IOException {
        return BLOCK.matcher(Files.readString(Runline.ROOT.resolve(page)))
                .results()
                .toList();
    }

    private static String script(String page) throws IOException {
        return blocks(page).stream()
                .filter(block -> block.group(1).equals("sh"))
                .map(block -> block.group(2))
                .filter(text -> !FOR_THE_CHECKOUT.matcher(text).find())
                .filter(text -> System.getenv("SLURM_CONF") != null || !text.contains("--executor slurm"))
                .collect(Collectors.joining());
    }

    /** The tutorial has a test of its own, which also writes its files. */
    static List<String> pagesWithCommands() throws IOException {
        var pages = new ArrayList<String>();
        for (String page : pages().toList()) {
            if (!script(page).isEmpty() && !page.endsWith("your-first-pass.md")) {
                pages.add(page);
            }
        }
        return pages;
    }

    @ParameterizedTest
    @MethodSource("pagesWithCommands")
    void theCommandsWork(String page) throws Exception {
        if (script(page).contains("lit.cfg")) {
            Runline.required("/usr/lib/llvm-22/bin/lit");
        }
        Files.createSymbolicLink(Files.createDirectory(folder.resolve("bin")).resolve("runline"), Runline.LAUNCHER);
        var runline = new Runline(folder)
                .with("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"))
                .with("SAMPLE", shared.resolve("sample").toString());
        var ran = runline.other("bash", "-exo", "pipefail", "-c", "cp -a \"$SAMPLE\" .\ncd sample\n" + script(page));
        assertThat(ran.status()).as(ran.all()).isZero();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void noCommandEscapesByItsFenceAndEveryLinkLeadsSomewhere(String page) throws IOException {
        assertThat(blocks(page).stream()
                        .filter(block -> !block.group(1).equals("sh"))
                        .flatMap(block -> block.group(2).lines()))
                .noneMatch(line -> line.startsWith("runline "));
        Path file = Runline.ROOT.resolve(page);
        for (MatchResult link : Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)")
                .matcher(BLOCK.matcher(Files.readString(file)).replaceAll("").replaceAll("`[^`\n]*`", "code"))
                .results()
                .toList()) {
            Path target = link.group(1).isEmpty() ? file : file.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(Files.readAllLines(target).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(heading -> heading.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^\\w -]", "")
                                        .strip()
                                        .replace(' ', '-')))
                        .as(link.group())
                        .contains(link.group(2));
            }
        }
    }
}
