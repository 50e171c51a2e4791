package dev.runline.cli.options;

import dev.runline.harness.suite.lit.LitOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that lit's configuration files can see. */
public final class LitFlags {
    @Option(
            names = {"-D", "--param"},
            paramLabel = "NAME=VALUE",
            description = "Set a parameter of lit's configuration.")
    public List<String> params = new ArrayList<>();

    @Option(names = "--lit", paramLabel = "PATH", description = "The lit package or launcher to use (RUNLINE_LIT).")
    @Nullable
    Path location;

    @Option(names = "--config-prefix", paramLabel = "NAME", description = "Read NAME.cfg.py in place of lit.cfg.py.")
    String prefix = "lit";

    @Option(names = "--debug", description = "Have lit say which configuration files it loads.")
    boolean debug;

    @Mixin
    LackingFlags lacking = new LackingFlags();

    public LitOptions options() {
        var byName = new HashMap<String, String>();
        for (String param : params) {
            int equals = param.indexOf('=');
            byName.put(equals < 0 ? param : param.substring(0, equals), equals < 0 ? "" : param.substring(equals + 1));
        }
        return new LitOptions(Optional.ofNullable(location), byName, prefix, debug);
    }
}
