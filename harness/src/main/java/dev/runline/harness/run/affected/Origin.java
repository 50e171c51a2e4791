package dev.runline.harness.run.affected;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.process.Jvm;
import dev.runline.harness.run.Version;
import dev.runline.harness.support.files.Hash64;
import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** What every test depends on without reading it: runline itself, the user and the machine. */
final class Origin {
    /** The starts of the lines that matter, by file. Others, such as the processor's speed, differ each time. */
    private static final Map<String, List<String>> LINES = new TreeMap<>(Map.of(
            "/proc/cpuinfo", List.of("model name", "flags"),
            "/proc/self/status", List.of("Umask", "Uid", "Gid", "Groups", "CapEff", "Cpus_allowed_list"),
            "/proc/self/limits",
                    List.of("Max cpu", "Max file size", "Max data", "Max stack", "Max core", "Max address")));

    private Origin() {}

    static long hash() {
        var facts = new StringJoiner("\n")
                .add(Version.text())
                .add(System.getProperty("java.vm.version"))
                .add(System.getProperty("os.version"));
        // The built-in commands of one version differ from build to build.
        for (Path jar : Jvm.ofHarness().classPath()) {
            facts.add(jar.toFile().length() + " " + jar.toFile().lastModified());
        }
        for (var file : LINES.entrySet()) {
            try (var in = new BufferedReader(new FileReader(file.getKey(), ISO_8859_1))) {
                for (String line = in.readLine(); line != null && !line.isEmpty(); line = in.readLine()) {
                    for (String start : file.getValue()) {
                        facts.add(line.startsWith(start) ? line : "");
                    }
                }
            } catch (IOException e) {
                facts.add("no " + file.getKey());
            }
        }
        return Hash64.of(facts.toString());
    }
}
