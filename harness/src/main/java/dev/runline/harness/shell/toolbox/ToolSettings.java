package dev.runline.harness.shell.toolbox;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.HostedTool;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a suite says about its tools.
 *
 * @param path the folders of the tools under test, which come first
 * @param embedded the embedded compiler, if it serves this suite
 */
public record ToolSettings(
        Environment environment,
        List<Path> path,
        Map<String, HostedTool> hosted,
        Optional<EmbeddedCompiler> embedded,
        ForkPolicy forks) {}
