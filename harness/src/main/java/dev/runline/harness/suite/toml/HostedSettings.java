package dev.runline.harness.suite.toml;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Jvm;
import dev.runline.harness.process.Limits;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The {@code [hosted]} table: the suite's own tools that are written in Java. */
final class HostedSettings {
    private static final List<String> KEYS = List.of("classpath", "tools", "classes", "jvm", "stateless");

    private HostedSettings() {}

    static Map<String, HostedTool> read(List<TomlTable> files, Environment environment) {
        var tools = new HashMap<String, HostedTool>();
        for (TomlTable file : files) {
            if (!file.has("hosted")) {
                continue;
            }
            TomlTable hosted = file.table("hosted").allowing(KEYS);
            Jvm jvm = Jvm.ofHarness().with(hosted.strings("jvm").orElse(List.of()), classPath(hosted));
            if (hosted.bool("stateless").orElse(false)) {
                jvm = jvm.with(List.of("-D" + HostedTool.STATELESS_PROPERTY + "=true"), List.of());
            }
            if (hosted.has("jvm")) {
                refuseUnlessItStarts(jvm, hosted, environment);
            }
            Map<String, String> locators = hosted.stringTable("classes");
            for (String name : hosted.strings("tools").orElse(List.of())) {
                locators.put(name, name);
            }
            if (locators.isEmpty()) {
                throw file.error(
                        "hosted", "[hosted] names no tool; add tools = [\"NAME\"] or a [hosted.classes] table");
            }
            for (var tool : locators.entrySet()) {
                if (!tool.getKey().matches("[\\w+-][\\w.+-]*")) {
                    throw file.error("hosted", "'" + tool.getKey() + "' cannot be the name of a command");
                }
                tools.put(tool.getKey(), new HostedTool(tool.getValue(), jvm, HostedTool.Placement.ANYWHERE));
            }
        }
        return tools;
    }

    /** Under bash, a JVM that does not start would look like a tool that fails, and {@code not} would pass. */
    private static void refuseUnlessItStarts(Jvm jvm, TomlTable hosted, Environment environment) {
        List<String> words = jvm.words("-version");
        try {
            Query started =
                    Query.run(new Command(Path.of(words.get(0)), words, hosted.folder(), environment, Limits.NONE));
            if (!started.exit().succeeded()) {
                throw hosted.error(
                        "jvm",
                        "Java does not start with these options: " + (started.errors() + started.output()).strip());
            }
        } catch (IOException e) {
            throw hosted.error("jvm", "cannot start Java: " + Places.describe(e));
        }
    }

    private static List<Path> classPath(TomlTable hosted) {
        List<Path> entries = hosted.paths("classpath");
        for (Path entry : entries) {
            // The JVM reads "lib/*" as every jar in lib.
            if (!Files.exists(entry.endsWith("*") ? requireNonNull(entry.getParent()) : entry)) {
                throw hosted.error(
                        "classpath", entry + " in 'classpath' does not exist; build the tools first, or correct it");
            }
        }
        return entries;
    }
}
