package dev.runline.harness.fragment.script;

import dev.runline.harness.support.text.Spelling;
import java.util.ArrayList;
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

    private final Set<String> names = new HashSet<>(List.of("true", "false"));
    private final List<Pattern> families = new ArrayList<>(List.of(Pattern.compile("(target|host)=.*")));

    public Vocabulary(Set<String> available) {
        names.addAll(available);
        SYSTEMS.forEach(system -> names.add("system-" + system));
    }

    public static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }

    public void add(List<String> more) {
        names.addAll(more);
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
                || families.stream().anyMatch(family -> family.matcher(feature).matches());
    }

    public Optional<String> nearest(String feature) {
        return Spelling.nearest(feature, names, feature.length() < 4 ? 0 : feature.length() < 9 ? 1 : 2);
    }

    public static boolean isPartOfTriple(String name) {
        return Stream.of(SYSTEMS, TARGETS, words("win32 mingw i386 i686 ppc apple"))
                        .flatMap(List::stream)
                        .anyMatch(part -> part.length() > 2 && name.startsWith(part))
                && !name.endsWith("-target");
    }
}
