package dev.runline.harness.program.trial;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.process.Environment;
import dev.runline.harness.program.build.BuildRunner;
import dev.runline.harness.support.elf.ElfFile;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds what a copy of a build would still take from the tools under test. Such a copy would change along with them,
 * and so hide the very change that it is kept to show.
 *
 * @param tree the checkout, which the next one replaces
 */
record Dependencies(BuildRunner tools, Environment environment, Path tree) {
    static final String LOCAL_LIBRARIES = "/usr/local/lib";
    private static final List<String> SYSTEM =
            List.of("/usr", "/bin", "/sbin", "/lib", "/lib64", "/etc", "/dev", "/proc", "/sys");
    private static final Pattern SEPARATORS = Pattern.compile("[^\\w./+-]+");
    private static final long MAX_SCRIPT_BYTES = 1 << 20;

    /** Whether the file is the system's or runline's own, and so will still be there. */
    boolean stays(Path file) {
        return (file.startsWith(Cache.root()) && !tree.startsWith(Cache.root()))
                || (!file.startsWith(tree) && isTheSystems(file));
    }

    static boolean isTheSystems(Path file) {
        return !file.startsWith("/usr/local") && SYSTEM.stream().anyMatch(file::startsWith);
    }

    /** A tool that a built executable may start. */
    Optional<String> startedBy(Path product) throws IOException {
        return Files.isRegularFile(product)
                ? tool(ElfFile.read(product).map(ElfFile::namesItMayOpen).orElse(Set.of()))
                : Optional.empty();
    }

    /** {@code mayBeScript} is false for a file that is known to be bitcode or a program's source. */
    Optional<String> of(Path file, boolean mayBeScript) throws IOException {
        Optional<ElfFile> elf = ElfFile.read(file);
        if (elf.isPresent()) {
            var names = new ArrayList<>(List.of(elf.get().dynamicNames().split("\0", -1)));
            names.addAll(FileHashes.openedLibraries(file));
            names.add(LOCAL_LIBRARIES);
            return library(file, names);
        }
        return mayBeScript && Files.size(file) <= MAX_SCRIPT_BYTES
                ? in(Files.readString(file, ISO_8859_1))
                : Optional.empty();
    }

    /** For a script, or a word of a command. */
    Optional<String> in(String text) throws IOException {
        if (text.contains(tree.toString())) {
            return Optional.of(Places.show(tree));
        }
        return tool(new TreeSet<>(List.of(SEPARATORS.split(text, -1))));
    }

    private Optional<String> tool(Set<String> words) throws IOException {
        for (String word : words) {
            Optional<Path> tool = word.isEmpty() ? Optional.empty() : tools.find(word);
            if (tool.isPresent() && !stays(tool.get())) {
                return tool.map(Places::show);
            }
        }
        return Optional.empty();
    }

    private Optional<String> library(Path file, List<String> names) throws IOException {
        String origin = String.valueOf(file.toRealPath().getParent());
        List<Path> places = Stream.concat(names.stream(), environment.get("LD_LIBRARY_PATH").stream())
                .flatMap(path -> Stream.of(path.split(":", -1)))
                .map(place -> place.replace("${ORIGIN}", origin).replace("$ORIGIN", origin))
                .filter(place -> place.startsWith("/"))
                .map(Path::of)
                .toList();
        return names.stream()
                .filter(name -> name.contains(".so"))
                .flatMap(
                        name -> places.stream().map(place -> place.resolve(name).normalize()))
                .filter(library -> Files.isRegularFile(library) && !stays(library))
                .findFirst()
                .map(Places::show);
    }
}
