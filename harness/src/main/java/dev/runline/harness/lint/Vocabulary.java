package dev.runline.harness.lint;

import dev.runline.harness.fragment.ScriptTest;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.text.Spelling;
import dev.runline.harness.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The features that a folder's configuration could define on some machine, and not only those that hold here. */
final class Vocabulary {
    private static final List<String> SYSTEMS = words(
            "linux darwin windows freebsd netbsd openbsd dragonfly solaris sunos aix zos cygwin haiku hurd fuchsia");
    private static final List<String> TARGETS =
            words("aarch64 amdgpu arc arm avr bpf csky directx hexagon lanai loongarch m68k mips msp430 nvptx "
                    + "powerpc riscv sparc spirv systemz ve webassembly x86 xcore xtensa");
    /** What the package lit.llvm adds for the configurations that use it. */
    private static final List<String> OF_LIT_LLVM = words(
            "shell native asserts asan hwasan msan tsan ubsan not_asan not_msan not_ubsan zlib nozlib zstd "
                    + "long_tests can-execute x86_64-linux x86_64-apple target-x86 target-x86_64 target-aarch64 target-arm "
                    + "target-powerpc64le target-riscv64 target-loongarch64 target-windows non-root-user debug global-isel symlinks");

    private static final Pattern LITERAL = Pattern.compile("#.*|\"([^\"\\n]*)\"|'([^'\\n]*)'");
    private static final Pattern HOLE = Pattern.compile("%s|%d|\\{[^{}]*}|^(?=[-_]\\w)|(?<=\\w[-_=])$");

    private final Set<String> names = new HashSet<>(List.of("true", "false"));
    private final List<Pattern> families = new ArrayList<>(List.of(Pattern.compile("(target|host)=.*")));

    /** {@code configured} are more folders whose configuration files may serve the test, as a build tree's do. */
    Vocabulary(ScriptTest test, Collection<Path> configured) {
        names.addAll(test.rules().features().available());
        SYSTEMS.forEach(system -> names.add("system-" + system));
        Suite suite = test.site().place().suite();
        if (suite.kind() != Suite.Kind.LIT) {
            addTargets();
            return;
        }
        // lit adds these itself, when it runs tests under valgrind.
        names.addAll(List.of("valgrind", "vg_leak"));
        var folders = new LinkedHashSet<>(configured);
        folders.add(suite.outputRoot());
        for (Path folder = test.file().getParent(); folder != null; folder = folder.getParent()) {
            folders.add(folder);
        }
        for (Path folder : folders) {
            List<String> files =
                    Arrays.asList(Objects.requireNonNullElse(folder.toFile().list(), new String[0]));
            boolean root = files.stream().anyMatch(name -> name.matches(".*(?<!local)\\.cfg(\\.py)?"));
            boolean ours = folder.startsWith(suite.sourceRoot()) || configured.contains(folder);
            for (String name : files) {
                if (name.matches("lit.*\\.cfg.*") || (ours && root && name.matches(".*\\.(py|cfg)"))) {
                    read(folder.resolve(name));
                }
            }
        }
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }

    private void addTargets() {
        TARGETS.forEach(target -> names.add(target + "-registered-target"));
    }

    private void read(Path file) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            return;
        }
        String text = TextFile.read(file);
        if (text.contains("lit.llvm")) {
            names.addAll(OF_LIT_LLVM);
            addTargets();
        }
        for (String line : TextFile.lines(text)) {
            LITERAL.matcher(line).results().forEach(found -> {
                String literal = found.group(1) != null ? found.group(1) : found.group(2);
                if (literal != null) {
                    add(literal, line.contains("feature"));
                }
            });
        }
    }

    /** Beside the word "feature", a literal such as {@code "have-%s"} or {@code "-registered-target"} begins a family. */
    private void add(String literal, boolean mayBePart) {
        names.addAll(Arrays.asList(literal.split("[\\s,;]+", -1)));
        List<String> parts =
                Arrays.asList(HOLE.matcher(literal).replaceAll("\n").split("\n", -1));
        if (mayBePart && parts.size() > 1 && String.join("", parts).length() > 2) {
            families.add(Pattern.compile(parts.stream().map(Pattern::quote).collect(Collectors.joining(".+"))));
        }
    }

    boolean has(String feature) {
        return names.contains(feature)
                || families.stream().anyMatch(family -> family.matcher(feature).matches());
    }

    Optional<String> nearest(String feature) {
        return Spelling.nearest(feature, names, feature.length() < 4 ? 0 : feature.length() < 9 ? 1 : 2);
    }

    static boolean isPartOfTriple(String name) {
        return Stream.of(SYSTEMS, TARGETS, words("win32 mingw i386 i686 ppc apple"))
                        .flatMap(List::stream)
                        .anyMatch(part -> part.length() > 2 && name.startsWith(part))
                && !name.endsWith("-target");
    }
}
