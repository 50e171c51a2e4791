package dev.runline.harness.program.build;

import dev.runline.harness.files.Cache;
import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.toml.SuiteSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a tool's output depends on besides its arguments: its file, its libraries, its helpers and some variables. */
final class ToolIdentity {
    private static final List<String> VARIABLES = List.of(
            "CPATH",
            "C_INCLUDE_PATH",
            "CPLUS_INCLUDE_PATH",
            "LIBRARY_PATH",
            "LD_LIBRARY_PATH",
            "LD_PRELOAD",
            "LD_RUN_PATH",
            "GCC_EXEC_PREFIX",
            "COMPILER_PATH",
            "CCC_OVERRIDE_OPTIONS",
            "SOURCE_DATE_EPOCH");
    private static final Pattern LIBRARY = Pattern.compile("(/.*) \\(0x");

    private final SuiteSettings settings;
    private final Fingerprints fingerprints;

    ToolIdentity(SuiteSettings settings, Fingerprints fingerprints) {
        this.settings = settings;
        this.fingerprints = fingerprints;
    }

    /** Empty for a script, which may run anything, unless the user has {@code declared} what it depends on. */
    Optional<String> of(Command command, boolean declared, Sandbox sandbox) throws IOException {
        var variables = new TreeSet<>(VARIABLES);
        settings.files()
                .forEach(file -> variables.addAll(file.table("environment").keys()));
        String environment = variables.stream()
                .map(name -> name + command.environment().get(name))
                .toList()
                .toString();
        String key = command.executable() + environment + command.environment().get("PATH");
        Optional<String> known = fingerprints.tools.get(key);
        if (known == null) {
            known = files(command, sandbox);
            fingerprints.tools.put(key, known);
        }
        return (declared && known.isEmpty() ? Optional.of(Fingerprints.version(command.executable())) : known)
                .map(files -> files + environment);
    }

    private Optional<String> files(Command command, Sandbox sandbox) throws IOException {
        Path tool = command.executable();
        var files = new ArrayList<>(List.of(tool));
        if (tool.startsWith(Cache.root()) && !settings.nearest("hosted").has("hosted")) {
            if (!ElfSections.isElf(tool)) {
                Stream.of(System.getProperty("java.class.path").split(":", -1))
                        .map(Path::of)
                        .forEach(files::add);
            }
        } else if (!ElfSections.isElf(tool)) {
            return Optional.empty();
        } else {
            Optional<Path> ldd = command.environment().which("ldd", command.directory());
            if (ldd.isEmpty()) {
                return Optional.empty();
            }
            LIBRARY.matcher(ask(ldd.get(), tool.toString(), command, sandbox))
                    .results()
                    .forEach(library -> files.add(Path.of(library.group(1))));
            if (String.valueOf(tool.getFileName()).matches("(.*-)?(gcc|g\\+\\+|cc|c\\+\\+)(-[\\d.]+)?")) {
                for (String helper : List.of("cc1", "cc1plus", "as", "ld")) {
                    String name = ask(tool, "-print-prog-name=" + helper, command, sandbox)
                            .strip();
                    settings.toolbox()
                            .find(name, command.environment(), command.directory())
                            .ifPresent(files::add);
                }
            }
        }
        var versions = new StringBuilder();
        for (Path file : files) {
            versions.append(Fingerprints.version(file));
        }
        return Optional.of(Fingerprints.of(versions.toString()));
    }

    private static String ask(Path tool, String argument, Command like, Sandbox sandbox) throws IOException {
        var answer = new Capture();
        sandbox.spawn(
                Command.of(tool, List.of(argument), like.directory(), like.environment()),
                new Stdio(Channel.NULL, answer, Channel.NULL));
        return answer.text();
    }
}
