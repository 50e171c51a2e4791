package dev.runline.harness.suite.lit;

import dev.runline.harness.fragment.script.Vocabulary;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Guesses from the text of lit's configuration files which features they could define on other machines. */
final class ConfigFeatures {
    /** What the package lit.llvm adds for the configurations that use it. */
    private static final List<String> OF_LIT_LLVM = Vocabulary.words(
            "shell native asserts asan hwasan msan tsan ubsan not_asan not_msan not_ubsan zlib nozlib zstd "
                    + "long_tests can-execute x86_64-linux x86_64-apple target-x86 target-x86_64 target-aarch64 target-arm "
                    + "target-powerpc64le target-riscv64 target-loongarch64 target-windows non-root-user debug global-isel symlinks");

    private static final Pattern LITERAL = Pattern.compile("#.*|\"([^\"\\n]*)\"|'([^'\\n]*)'");
    private static final Pattern HOLE = Pattern.compile("%s|%d|\\{[^{}]*}|^(?=[-_]\\w)|(?<=\\w[-_=])$");

    private ConfigFeatures() {}

    /** {@code configured} is where the suite's first configuration is, as in a build tree. */
    static void add(Suite suite, Path configured, Path testFolder, Vocabulary vocabulary) {
        // lit adds these itself, when it runs tests under valgrind.
        vocabulary.add(List.of("valgrind", "vg_leak"));
        var folders = new LinkedHashSet<>(List.of(configured, suite.outputRoot()));
        for (Path folder = testFolder; folder != null; folder = folder.getParent()) {
            folders.add(folder);
        }
        for (Path folder : folders) {
            List<String> files =
                    Arrays.asList(Objects.requireNonNullElse(folder.toFile().list(), new String[0]));
            boolean root = files.stream().anyMatch(name -> name.matches(".*(?<!local)\\.cfg(\\.py)?"));
            boolean ours = folder.startsWith(suite.sourceRoot()) || folder.equals(configured);
            for (String name : files) {
                Path file = folder.resolve(name);
                if ((name.matches("lit.*\\.cfg.*") || (ours && root && name.matches(".*\\.(py|cfg)")))
                        && Files.isRegularFile(file)
                        && Files.isReadable(file)) {
                    read(TextFile.read(file), vocabulary);
                }
            }
        }
    }

    private static void read(String text, Vocabulary vocabulary) {
        if (text.contains("lit.llvm")) {
            vocabulary.add(OF_LIT_LLVM);
            vocabulary.addTargets();
        }
        for (String line : TextFile.lines(text)) {
            for (MatchResult found : LITERAL.matcher(line)
                    .results()
                    .filter(each -> !each.group().startsWith("#"))
                    .toList()) {
                String literal = found.group(found.group(1) != null ? 1 : 2);
                vocabulary.add(List.of(literal.split("[\\s,;]+", -1)));
                // Beside the word "feature", a literal such as "have-%s" or "-registered-target" stands for many names.
                List<String> parts =
                        List.of(HOLE.matcher(literal).replaceAll("\n").split("\n", -1));
                if (line.contains("feature")
                        && parts.size() > 1
                        && String.join("", parts).length() > 2) {
                    vocabulary.add(
                            Pattern.compile(parts.stream().map(Pattern::quote).collect(Collectors.joining(".+"))));
                }
            }
        }
    }
}
