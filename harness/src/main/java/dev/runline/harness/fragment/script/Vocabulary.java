package dev.runline.harness.fragment.script;

import dev.runline.harness.support.text.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The features that a folder's configuration could define on some machine, and not only those that hold here. */
public final class Vocabulary {
    private static final List<String> SYSTEMS = words(
            "linux darwin windows freebsd netbsd openbsd dragonfly solaris sunos aix zos cygwin haiku hurd fuchsia");
    private static final List<String> TARGETS =
            words("aarch64 amdgpu arc arm avr bpf csky directx hexagon lanai loongarch m68k mips msp430 nvptx "
                    + "powerpc riscv sparc spirv systemz ve webassembly x86 xcore xtensa");

    private static final List<String> TRIPLE_PARTS = Stream.of(
                    SYSTEMS,
                    TARGETS,
                    words("win32 mingw i386 i686 x86_64 amd64 ppc apple thumb s390x wasm amdgcn android msvc macos"))
            .flatMap(List::stream)
            .filter(part -> part.length() > 2)
            .toList();

    private final Set<String> names = new HashSet<>();

    /** Those that may be features, and so are neither reported nor advised. */
    private final Set<String> guesses = new HashSet<>(List.of("true", "false"));

    private final List<Pattern> families = new ArrayList<>(List.of(Pattern.compile("(target|host)=.*")));

    public Vocabulary(Set<String> available) {
        names.addAll(available);
        if (available.stream().anyMatch(feature -> feature.startsWith("system-"))) {
            SYSTEMS.forEach(system -> names.add("system-" + system));
        }
    }

    public static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }

    public void add(List<String> more) {
        names.addAll(more);
    }

    public void addGuesses(Collection<String> more) {
        guesses.addAll(more);
    }

    /** Whether some machine surely has it. */
    public boolean defines(String feature) {
        return names.contains(feature);
    }

    /** All the names that match. */
    public void add(Pattern family) {
        families.add(family);
    }

    public void addTargets() {
        TARGETS.forEach(target -> names.add(target + "-registered-target"));
    }

    public boolean has(String feature) {
        return names.contains(feature)
                || guesses.contains(feature)
                || families.stream().anyMatch(family -> family.matcher(feature).matches());
    }

    public Optional<String> nearest(String feature) {
        if (TRIPLE_PARTS.contains(feature)) {
            // It is spelt rightly, and only used as lit once allowed.
            return Optional.empty();
        }
        return Spelling.nearest(feature, names, feature.length() < 4 ? 0 : feature.length() < 9 ? 1 : 2);
    }

    public static boolean isPartOfTriple(String name) {
        return TRIPLE_PARTS.stream().anyMatch(name::startsWith) && !name.endsWith("-target");
    }
}
