package dev.runline.harness.shell.toolbox;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Exit;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The tools of a suite. Nothing is unpacked or written until a test needs it. */
public final class Toolbox {
    private final ToolSettings settings;
    private final boolean plain;
    private final boolean helpersLast;
    private final Map<Path, HostedTool> hosted = new HashMap<>();
    private final Set<String> looked = ConcurrentHashMap.newKeySet();
    private final LlvmHelpers llvmHelpers = new LlvmHelpers();

    /** The folders that runline fills, each with the names that must be there. */
    private final Map<Path, Set<String>> provided = new LinkedHashMap<>();

    private @Nullable Path helpers;

    /** The bundled llc lacks {@code -march=c}, so PATH leads to a script that chooses. The runner chooses itself. */
    private @Nullable Path llcScript;

    private @Nullable Path bundledLlc;
    private Consumer<String> warnings = message -> {};
    private volatile @Nullable Environment environment;

    private Toolbox(ToolSettings settings, boolean plain, boolean helpersLast) {
        this.settings = settings;
        this.plain = plain;
        this.helpersLast = helpersLast;
    }

    /** PATH is the suite's folders, our helpers, the embedded compiler and then the user's own PATH. */
    public static Toolbox of(ToolSettings settings, boolean plain) {
        return new Toolbox(settings, plain, false);
    }

    /** PATH is the configuration's, with our helpers at its end only if it lacks one. */
    public static Toolbox ofLit(Environment environment, ForkPolicy forks, boolean plain) {
        return new Toolbox(new ToolSettings(environment, List.of(), Map.of(), Optional.empty(), forks), plain, true);
    }

    /** The same tools, each native one in a fresh process with an address layout of its own. */
    public Toolbox withoutForks() {
        var unforked = new ToolSettings(
                settings.environment(),
                settings.path(),
                settings.hosted(),
                settings.embedded(),
                new ForkPolicy(false, Set.of()));
        return new Toolbox(unforked, plain, helpersLast);
    }

    /** Gives warnings about the tools somewhere to go. To be called before any test runs. */
    public Toolbox warning(Consumer<String> sink) {
        warnings = sink;
        return this;
    }

    /** Whether every command is spawned that has an executable. */
    public boolean isPlain() {
        return plain;
    }

    public Environment environment() throws IOException {
        Environment ready = environment;
        return ready != null ? ready : prepare();
    }

    private synchronized Environment prepare() throws IOException {
        Environment ready = environment;
        if (ready == null) {
            ready = helpersLast ? withHelpersLast() : withOwnToolsFirst();
            environment = ready;
        }
        return ready;
    }

    private Environment withHelpersLast() throws IOException {
        Environment given = settings.environment();
        for (String helper : List.of("FileCheck", "not", "count", "split-file")) {
            if (given.which(helper, Path.of("/")).isEmpty()) {
                return given.with("PATH", given.get("PATH").orElse("/bin:/usr/bin") + ":" + helpers());
            }
        }
        return given;
    }

    private Environment withOwnToolsFirst() throws IOException {
        var path = new StringJoiner(":");
        host(settings.hosted(), path);
        for (Path folder : settings.path()) {
            path.add(folder.toString());
        }
        path.add(helpers().toString());
        if (settings.embedded().isPresent()) {
            Path bin = settings.embedded().get().bin();
            var javaOnly = new HashMap<String, HostedTool>();
            for (var tool : settings.embedded().get().hosted().entrySet()) {
                if (Files.exists(bin.resolve(tool.getKey()))) {
                    hosted.put(bin.resolve(tool.getKey()), tool.getValue());
                } else {
                    javaOnly.put(tool.getKey(), tool.getValue());
                }
            }
            host(javaOnly, path);
            HostedTool llc = hosted.get(bin.resolve("llc"));
            if (llc != null) {
                bundledLlc = bin.resolve("llc");
                llcScript = ToolScripts.llc(llc, bin);
                provide(llcScript.resolveSibling(""));
                path.add(llcScript.resolveSibling("").toString());
            }
            provide(bin);
            path.add(bin.toString());
        }
        path.add(settings.environment().get("PATH").orElse("/bin:/usr/bin"));
        // These name the runner's folders, and not a test's.
        return settings.environment().without("PWD").without("OLDPWD").with("PATH", path.toString());
    }

    private void host(Map<String, HostedTool> tools, StringJoiner path) throws IOException {
        if (!tools.isEmpty()) {
            Path scripts = ToolScripts.hosted(tools);
            tools.forEach((name, tool) -> hosted.put(scripts.resolve(name), tool));
            provide(scripts);
            path.add(scripts.toString());
        }
    }

    private Path helpers() throws IOException {
        helpers = ToolScripts.helpers();
        provide(helpers);
        return helpers;
    }

    private void provide(Path folder) throws IOException {
        var names = new HashSet<>(FileTrees.names(folder));
        names.removeIf(name -> name.startsWith("."));
        provided.put(folder, names);
    }

    /** The file that a command's first word names. */
    public Optional<Path> find(String name, Environment current, Path directory) throws IOException {
        try {
            if (name.indexOf('/') >= 0) {
                return Optional.of(directory.resolve(name)).filter(Files::exists);
            }
            // Searched each time, since a test may put a program anywhere on its PATH.
            Optional<Path> file = current.which(name, directory);
            if (file.isPresent() && current.get("PATH").equals(environment().get("PATH"))) {
                refuseSubstitute(name, file.get());
                if (looked.add(name) && isStranger(file.get())) {
                    warnings.accept("'" + name + "' is not among the suite's tools, so " + file.get()
                            + " runs in its place; if that is meant, add its folder to the suite's path");
                }
            }
            if (bundledLlc == null || !file.equals(Optional.ofNullable(llcScript))) {
                return file;
            } else if (!Files.isExecutable(bundledLlc)) {
                throw damaged(bundledLlc);
            }
            return Optional.of(bundledLlc);
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** The search passes over a tool that is gone or cannot be executed, and would test another in its place. */
    private void refuseSubstitute(String name, Path found) throws IOException {
        if (helpersLast || settings.hosted().containsKey(name)) {
            return;
        }
        for (Path folder : settings.path()) {
            Path meant = folder.resolve(name);
            if (meant.equals(found)) {
                return;
            } else if (meant.toFile().isFile() || Files.isSymbolicLink(meant)) {
                throw new FileSystemException(
                        meant.toString(), null, "cannot be executed, and " + found + " must not run in its place");
            }
        }
        for (var folder : provided.entrySet()) {
            if (folder.getKey().equals(found.getParent())) {
                return;
            } else if (folder.getValue().contains(name)) {
                throw damaged(folder.getKey().resolve(name));
            }
        }
    }

    private static IOException damaged(Path tool) {
        return new FileSystemException(
                tool.toString(), null, "was removed or damaged during the run; run again to mend the cache");
    }

    /** A compiler's tool that the search has found only after the suite's own folders. */
    private boolean isStranger(Path file) {
        Optional<Path> inherited = settings.environment().which(String.valueOf(file.getFileName()), Path.of("/"));
        return !settings.path().isEmpty()
                && ForkPolicy.DEFAULT.forks(file)
                && !settings.path().contains(file.getParent())
                && inherited.equals(Optional.of(file));
    }

    /** Whether the built-in helper of that name can stand in for the file: not for a tool that merely has the name. */
    public boolean isHelper(String name, Path executable) throws IOException {
        return executable.resolveSibling("").equals(helpers) || llvmHelpers.isLlvms(name, executable);
    }

    /** Whether the file is the system's, and not a tool under test that happens to be called {@code diff}. */
    public static boolean isSystemProgram(Path executable) {
        String folder = String.valueOf(executable.getParent());
        return folder.equals("/usr/bin") || folder.equals("/bin");
    }

    /** Runs a command hosted, forked or spawned: the quickest way that it allows. */
    public Exit run(Command command, Stdio stdio, Sandbox sandbox) throws IOException {
        HostedTool tool = hosted.get(command.executable());
        boolean accepted =
                tool != null && tool.placement().stateKey(command.arguments()).isPresent();
        if (plain || !command.limits().isEmpty()) {
            Path script = accepted && command.executable().equals(bundledLlc) ? llcScript : null;
            return sandbox.spawn(
                    script == null
                            ? command
                            : Command.of(script, command.arguments(), command.directory(), command.environment())
                                    .limitedBy(command.limits()),
                    stdio);
        }
        if (tool != null && accepted) {
            return sandbox.host(tool, command, stdio);
        }
        return settings.forks().forks(command.executable())
                ? sandbox.fork(command, stdio)
                : sandbox.spawn(command, stdio);
    }

    /** Starts the worker that most commands of the embedded compiler need, and does not wait for it. */
    public void startWorker(Processes processes) throws IOException {
        Environment variables = environment();
        HostedTool tool = bundledLlc == null ? null : hosted.get(bundledLlc);
        if (tool != null && !plain) {
            processes.startWorker(tool.jvm(), variables);
        }
    }

    /** What to tell a user whose command was not found. */
    public String explainMissing(String name, Environment current) {
        if (name.indexOf('/') >= 0) {
            return "'" + name + "': command not found: there is no such file";
        }
        String cure = helpersLast ? "config.environment['PATH']" : "the suite's path";
        return "'" + name + "': command not found; add its folder to " + cure + "\nPATH="
                + current.get("PATH").orElse("");
    }
}
