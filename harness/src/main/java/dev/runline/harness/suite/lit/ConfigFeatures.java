package dev.runline.harness.suite.lit;

import dev.runline.harness.fragment.script.Vocabulary;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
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

    /** A line, with each literal as {@code S}, that does nothing but add those features. */
    private static final Pattern ADDS_LITERALS = Pattern.compile(
            ".*\\bavailable_features\\s*(?:\\.(?:add|update|append|extend)|[|+]?=)(?:[\\s()\\[\\]{},]|\\bset\\b)*S[\\sS()\\[\\]{},]*(?<![,(\\[{])");

    private ConfigFeatures() {}

    /** {@code configured} is where the suite's first configuration is, as in a build tree. */
    static void add(Suite suite, Path configured, Path testFolder, Vocabulary vocabulary) {
        // lit adds these itself, when it runs tests under valgrind.
        vocabulary.add(List.of("valgrind", "vg_leak"));
        var folders = new LinkedHashSet<>(List.of(configured, suite.outputRoot()));
        for (Path folder = testFolder; folder != null; folder = folder.getParent()) {
            folders.add(folder);
        }
        var strings = new HashSet<String>();
        boolean computed = false;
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
                    computed |= read(TextFile.read(file), vocabulary, strings);
                }
            }
        }
        if (computed) {
            vocabulary.addGuesses(strings);
        }
    }

    /** Returns whether the file may compute a feature, which could then be any of the {@code strings} that it adds. */
    private static boolean read(String text, Vocabulary vocabulary, Set<String> strings) {
        boolean computed = false;
        if (text.contains("lit.llvm")) {
            vocabulary.add(OF_LIT_LLVM);
            vocabulary.addTargets();
        }
        for (String line : TextFile.lines(text)) {
            String code = LITERAL.matcher(line)
                    .replaceAll(found -> found.group().startsWith("#") ? "" : "S")
                    .strip();
            boolean adds = ADDS_LITERALS.matcher(code).matches();
            computed |= !adds
                    && code.replaceAll("\\bin \\S*available_features", "")
                            .toLowerCase(Locale.ROOT)
                            .contains("feature");
            for (MatchResult found : LITERAL.matcher(line)
                    .results()
                    .filter(each -> !each.group().startsWith("#"))
                    .toList()) {
                String literal = found.group(found.group(1) != null ? 1 : 2);
                strings.addAll(List.of(literal.split("[\\s,;]+", -1)));
                if (adds
                        && code.indexOf('S') > code.indexOf("available_features")
                        && !HOLE.matcher(literal).find()) {
                    vocabulary.add(List.of(literal));
                }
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
        return computed;
    }
}
