package dev.runline.harness.suite.lit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Where the user's lit package may be, and the Python to load it with.
 *
 * @param named whether the places come from the user, and so go before a package that is importable anyway
 * @param places launchers, and folders that hold the package, best first
 */
record LitInstallation(Optional<String> python, boolean named, List<String> places) {
    /** {@code suite} is the folder of the first configuration, near which a build tree has its own launcher. */
    public static LitInstallation find(Optional<Path> location, Path suite, RunlineInvocation invocation) {
        Environment environment = invocation.environment();
        Optional<Path> named =
                location.or(() -> invocation.variable("RUNLINE_LIT").map(Path::of));
        var launchers = new ArrayList<Path>();
        var places = new ArrayList<String>();
        if (named.isPresent()) {
            Path place = invocation.resolve(named.get());
            launchers.addAll(Files.isRegularFile(place) ? List.of(place) : List.of());
            for (Path folder : List.of(place.resolve("utils/lit"), place.resolve(".."), place)) {
                places.addAll(
                        Files.isDirectory(folder) || folder.equals(place) ? List.of(folder.toString()) : List.of());
            }
        } else {
            launchers.addAll(launchers(suite, environment));
        }
        var beside = new ArrayList<String>();
        for (Path launcher : launchers) {
            beside.addAll(placesOf(launcher));
        }
        places.addAll(0, beside);
        return new LitInstallation(python(launchers, environment), named.isPresent(), places);
    }

    private static List<Path> launchers(Path suite, Environment environment) {
        var launchers = new ArrayList<Path>();
        for (Path above = suite; above != null; above = above.getParent()) {
            if (above.getParent() != null
                    && above.resolve("bin/llvm-lit").toFile().isFile()) {
                launchers.add(above.resolve("bin/llvm-lit"));
            }
        }
        for (String name : List.of("lit", "llvm-lit")) {
            environment.which(name, suite).ifPresent(launchers::add);
        }
        for (Path llvm : distributionFolders()) {
            for (String launcher : List.of("bin/lit", "build/utils/lit/lit.py", "utils/lit/lit.py")) {
                if (llvm.resolve(launcher).toFile().isFile()) {
                    launchers.add(llvm.resolve(launcher));
                }
            }
        }
        return launchers;
    }

    /** /usr/lib/llvm-22, /usr/lib64/llvm22 and the like, newest first. */
    private static Collection<Path> distributionFolders() {
        var byVersion = new TreeMap<Integer, Path>(Comparator.reverseOrder());
        for (String lib : List.of("/usr/lib64", "/usr/lib")) {
            for (String name : Objects.requireNonNullElse(new File(lib).list(), new String[0])) {
                String version = name.startsWith("llvm") ? name.substring(name.startsWith("llvm-") ? 5 : 4) : "";
                if (version.length() == 2
                        && Character.isDigit(version.charAt(0))
                        && Character.isDigit(version.charAt(1))) {
                    byVersion.put(Integer.parseInt(version), Path.of(lib, name));
                }
            }
        }
        return byVersion.values();
    }

    /** Folders come first, since running a launcher to ask it loads all of lit. */
    private static List<String> placesOf(Path launcher) {
        try {
            Path real = launcher.toRealPath();
            Path folder = requireNonNull(real.getParent());
            return List.of(
                    folder.toString(),
                    folder.resolveSibling("utils/lit").toString(),
                    folder.resolveSibling("build/utils/lit").toString(),
                    real.toString());
        } catch (IOException e) {
            return List.of();
        }
    }

    /** The one that the user's lit would run with, unless they have chosen an environment of their own. */
    private static Optional<String> python(List<Path> launchers, Environment environment) {
        boolean chosen = environment.get("VIRTUAL_ENV").isPresent()
                || environment.get("CONDA_PREFIX").isPresent();
        if (!launchers.isEmpty() && !chosen) {
            try (var in = new FileInputStream(launchers.get(0).toFile())) {
                String head = new String(in.readNBytes(256), UTF_8) + "\n";
                String line = head.substring(0, head.indexOf('\n'));
                String interpreter =
                        line.substring(Math.min(2, line.length())).strip().split(" ", -1)[0];
                if (line.startsWith("#!") && interpreter.contains("python") && new File(interpreter).canExecute()) {
                    return Optional.of(interpreter);
                }
            } catch (IOException e) {
                return python(List.of(), environment);
            }
        }
        Optional<Path> found =
                environment.which("python3", Path.of("/")).or(() -> environment.which("python", Path.of("/")));
        return found.isPresent() ? Optional.of(found.get().toString()) : Optional.empty();
    }
}
