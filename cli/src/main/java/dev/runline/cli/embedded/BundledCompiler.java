package dev.runline.cli.embedded;

import dev.runline.compiler.toolchain.Toolchain;
import dev.runline.compiler.toolchain.ToolchainException;
import dev.runline.compiler.tools.EmbeddedTool;
import dev.runline.compiler.tools.EmbeddedTools;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.Host;
import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Jvm;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.shell.toolbox.EmbeddedCompiler;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The LLVM that runline ships. */
public final class BundledCompiler implements EmbeddedCompiler {
    /** The launcher's archive of classes, which workers can share since they have the same class path. */
    private static final String ARCHIVE_PROPERTY = "runline.archive";

    private final Toolchain toolchain = new Toolchain(Cache.root());

    /** One whose suites may have this compiler, and whose messages go to the invocation. */
    public static Workspace workspace(
            RunlineInvocation invocation,
            Path out,
            Overrides overrides,
            List<Path> extraPath,
            Diagnostics.Level level) {
        return new Workspace(
                invocation,
                out,
                overrides,
                extraPath,
                () -> Optional.of(new BundledCompiler()),
                new Diagnostics(invocation::tell, level));
    }

    @Override
    public Path bin() {
        try {
            return toolchain.bin();
        } catch (ToolchainException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public Map<String, HostedTool> hosted() {
        Jvm jvm = jvm();
        var tools = new HashMap<String, HostedTool>();
        for (String name : EmbeddedTools.names()) {
            tools.put(name, new HostedTool(locator(name), jvm, arguments -> {
                EmbeddedTool tool = EmbeddedTools.named(name).orElseThrow();
                return tool.accepts(arguments) ? Optional.of(tool.stateKey(arguments)) : Optional.empty();
            }));
        }
        return tools;
    }

    private static String locator(String name) {
        return BundledTool.class.getName() + ":" + name;
    }

    private static Jvm jvm() {
        var classPath = new ArrayList<Path>();
        for (String entry : System.getProperty("java.class.path").split(":", -1)) {
            classPath.add(Path.of(entry).toAbsolutePath());
        }
        String archive = System.getProperty(ARCHIVE_PROPERTY);
        // Only G1 can use the archive's objects, which saves a third of a JVM's start. JAVA_TOOL_OPTIONS may have
        // chosen another collector, and with two a JVM does not start.
        return new Jvm(
                        archive == null
                                ? List.of()
                                : List.of(
                                        "-XX:SharedArchiveFile=" + archive,
                                        "-XX:-UseSerialGC",
                                        "-XX:-UseParallelGC",
                                        "-XX:-UseZGC",
                                        "-XX:+UseG1GC",
                                        "-Xmn16m",
                                        "-XX:+UseTransparentHugePages",
                                        "-XX:-PrintWarnings"),
                        classPath)
                .with(List.of("-D" + HostedTool.STATELESS_PROPERTY + "=true"), List.of());
    }

    @Override
    public String triple() {
        try {
            return toolchain.defaultTriple();
        } catch (ToolchainException unsupportedPlatform) {
            return Host.triple();
        }
    }

    @Override
    public String version() {
        return toolchain.llvmVersion();
    }

    @Override
    public Set<String> targets() {
        return Set.copyOf(toolchain.targets());
    }

    /** The names in {@link #bin}, without unpacking it. */
    public Set<String> executables() {
        return toolchain.executables();
    }
}
