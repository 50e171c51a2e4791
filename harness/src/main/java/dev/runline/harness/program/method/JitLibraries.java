package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Gives lli the libraries that a linker would be given. */
final class JitLibraries {
    /** lli has loaded these for itself. */
    private static final Set<String> LOADED =
            Set.of("-lm", "-lc", "-lpthread", "-pthread", "-ldl", "-lrt", "-lgcc", "-lstdc++");

    private JitLibraries() {}

    static List<String> flags(Compilation compilation) throws IOException, MethodFailure {
        var flags = new ArrayList<String>();
        var shared = new ArrayList<String>();
        List<String> linkFlags = compilation.translated().linkFlags();
        for (String flag : linkFlags) {
            Optional<Path> archive =
                    flag.startsWith("-l") ? onlyArchive(compilation, flag.substring(2), linkFlags) : Optional.empty();
            if (archive.isPresent() || (flag.endsWith(".a") && !flag.startsWith("-"))) {
                flags.add("-extra-archive="
                        + archive.orElse(compilation.program().folder().resolve(flag)));
            } else if (flag.endsWith(".o") && !flag.startsWith("-")) {
                flags.add("-extra-object=" + compilation.program().folder().resolve(flag));
            } else if (!LOADED.contains(flag) && !flag.startsWith("-static")) {
                shared.add(flag);
            }
        }
        if (shared.stream().anyMatch(flag -> flag.matches("-l.*|-fopenmp|[^-].*\\.so(\\.\\d+)*"))) {
            // An empty library that needs all the others leaves the search, and linker scripts, to the linker.
            Path all = compilation.file(Method.JIT, "libraries.so");
            compilation
                    .builder()
                    .make(new BuildStep(
                            BuildStep.words(
                                    compilation.tools().system().cc(),
                                    "-shared",
                                    "-o",
                                    all,
                                    "-Wl,--no-as-needed",
                                    shared),
                            all));
            flags.add("-dlopen=" + all);
        }
        return flags;
    }

    /** The library, if the program's own search path has it as an archive and not as a shared one. */
    private static Optional<Path> onlyArchive(Compilation compilation, String name, List<String> linkFlags) {
        for (int i = 0; i < linkFlags.size(); i++) {
            String flag = linkFlags.get(i);
            if (flag.startsWith("-L")) {
                Path folder = compilation
                        .program()
                        .folder()
                        .resolve(
                                flag.equals("-L") && i + 1 < linkFlags.size()
                                        ? linkFlags.get(i + 1)
                                        : flag.substring(2));
                if (Files.exists(folder.resolve("lib" + name + ".so"))) {
                    break;
                } else if (Files.exists(folder.resolve("lib" + name + ".a"))) {
                    return Optional.of(folder.resolve("lib" + name + ".a"));
                }
            }
        }
        return Optional.empty();
    }
}
