package dev.runline.harness.toolbox;

import dev.runline.harness.builtin.Builtins;
import dev.runline.harness.files.Cache;
import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Jvm;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Executables for the built-in and hosted tools, for the sake of bash, other programs and {@code --plain}. */
final class ToolScripts {
    // By name, so that the runner does not load the worker's code.
    private static final String TOOL_MAIN = "dev.runline.harness.worker.ToolMain";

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

    private static @Nullable Path helpers;

    private ToolScripts() {}

    /** The folder with FileCheck, not and the other helpers. */
    static synchronized Path helpers() throws IOException {
        if (helpers == null || !Files.isDirectory(helpers)) {
            Optional<Path> parts = NativeParts.folder();
            var scripts = new TreeMap<String, String>();
            Jvm jvm = Jvm.ofHarness();
            for (var helper : Builtins.HELPERS.entrySet()) {
                scripts.put(helper.getKey(), script(jvm, helper.getValue()));
            }
            scripts.put("notcast", NOTCAST);
            scripts.put(
                    "not",
                    parts.isEmpty()
                            ? PORTABLE_NOT
                            : "#!/bin/sh\nexec " + ShellQuoting.quote(parts.get() + "/not") + " \"$@\"\n");
            helpers = folder(scripts);
        }
        return helpers;
    }

    static Path hosted(Map<String, HostedTool> tools) throws IOException {
        var scripts = new TreeMap<String, String>();
        for (var tool : tools.entrySet()) {
            scripts.put(
                    tool.getKey(), script(tool.getValue().jvm(), tool.getValue().locator()));
        }
        return folder(scripts);
    }

    private static String script(Jvm jvm, String locator) {
        return "#!/bin/sh\nLC_ALL=C.UTF-8 exec " + ShellQuoting.join(jvm.words(TOOL_MAIN)) + " "
                + ShellQuoting.quote(locator) + " \"$@\"\n";
    }

    private static Path folder(SortedMap<String, String> scripts) throws IOException {
        String all = scripts.toString();
        var checksum = new CRC32();
        checksum.update(Utf8.encode(all));
        return Cache.executables(
                "tools-" + Long.toHexString(checksum.getValue() << 32 | (all.hashCode() & 0xFFFFFFFFL)), () -> {
                    var files = new HashMap<String, byte[]>();
                    scripts.forEach((name, script) -> files.put(name, Utf8.encode(script)));
                    return files;
                });
    }
}
