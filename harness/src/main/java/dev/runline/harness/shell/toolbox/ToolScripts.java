package dev.runline.harness.shell.toolbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Jvm;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.shell.builtin.Builtins;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.Adler32;
import java.util.zip.CRC32;

/** Executables for the built-in and hosted tools, for the sake of bash, other programs and {@code --plain}. */
final class ToolScripts {
    // By name, so that the runner does not load the worker's code.
    private static final String TOOL_MAIN = "dev.runline.harness.process.worker.ToolMain";

    /** Without the native one. A shell cannot tell a signal from a high exit status, so both count as a crash. */
    private static final String PORTABLE_NOT = """
            #!/bin/sh
            if [ "$1" = --crash ]; then shift; "$@"; [ $? -gt 128 ]; exit; fi
            "$@"
            status=$?
            [ $status -gt 0 ] && [ $status -lt 126 ]
            """;

    /** {@code notcast [AFTER [BEFORE]]} fails if stdin holds a conversion between those two patterns. */
    private static final String NOTCAST = """
            #!/bin/sh
            grep -e "$2"'\\(cast\\|trunc\\|[sz]ext\\|fpext\\|fpto[su]i\\|[su]itofp\\|ptrtoint\\|inttoptr\\)'"$1"
            [ $? -eq 1 ]
            """;

    private ToolScripts() {}

    /** The folder with FileCheck, not and the other helpers. */
    static Path helpers() throws IOException {
        Optional<Path> parts = NativeParts.folder();
        var scripts = new TreeMap<String, byte[]>();
        Jvm jvm = Jvm.ofHarness();
        for (var helper : Builtins.HELPERS.entrySet()) {
            scripts.put(helper.getKey(), script(jvm, helper.getValue()));
        }
        scripts.put("notcast", NOTCAST.getBytes(UTF_8));
        // A copy of the program, since a shell in between would change the environment.
        scripts.put(
                "not",
                parts.isEmpty()
                        ? PORTABLE_NOT.getBytes(UTF_8)
                        : Files.readAllBytes(parts.get().resolve("not")));
        return folder(scripts);
    }

    static Path hosted(Map<String, HostedTool> tools) throws IOException {
        var scripts = new TreeMap<String, byte[]>();
        for (var tool : tools.entrySet()) {
            scripts.put(
                    tool.getKey(), script(tool.getValue().jvm(), tool.getValue().locator()));
        }
        return folder(scripts);
    }

    /** An llc that is the C back end for {@code -march=c}, and otherwise the executable under its bare name. */
    static Path llc(HostedTool tool, Path bin) throws IOException {
        String script = "#!/bin/sh\nunset PWD\ncase \" $* \" in *-march[=\\ ]c\\ *) " + exec(tool.jvm(), tool.locator())
                // With only that folder on PATH, no other llc can run in its place.
                + " ;; esac\nPATH=" + ShellQuoting.quote(bin.toString()) + " exec llc \"$@\"\n";
        return folder(new TreeMap<>(Map.of("llc", Utf8.encode(script)))).resolve("llc");
    }

    private static byte[] script(Jvm jvm, String locator) {
        return Utf8.encode("#!/bin/sh\nunset PWD\n" + exec(jvm, locator) + "\n");
    }

    private static String exec(Jvm jvm, String locator) {
        return "LC_ALL=C.UTF-8 exec " + ShellQuoting.join(jvm.words(TOOL_MAIN)) + " " + ShellQuoting.quote(locator)
                + " \"$@\"";
    }

    /** Named for its content, by two unrelated checksums. */
    private static Path folder(SortedMap<String, byte[]> files) throws IOException {
        var first = new CRC32();
        var second = new Adler32();
        for (var file : files.entrySet()) {
            for (byte[] part : List.of(Utf8.encode(file.getKey()), file.getValue())) {
                first.update(part, 0, part.length);
                second.update(part, 0, part.length);
            }
        }
        return Cache.executables("tools-" + Long.toHexString(first.getValue() << 32 | second.getValue()), files);
    }
}
