package dev.runline.cli.options;

import dev.runline.harness.suite.lit.LitOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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

    @Option(names = "--vg", description = "Run lit's tests under valgrind, as lit does.")
    boolean valgrind;

    @Option(names = "--vg-leak", description = "With --vg, look for leaks too.")
    boolean leaks;

    @Option(names = "--vg-arg", paramLabel = "ARG", description = "With --vg, an argument for valgrind.")
    List<String> valgrindArguments = new ArrayList<>();

    @Option(names = "--per-test-coverage", description = "Give each of lit's tests its own LLVM_PROFILE_FILE.")
    boolean coverage;

    @Option(names = "--update-tests", description = "Have lit's updaters mend the tests that fail; see also --bless.")
    boolean update;

    public LitOptions options() {
        var byName = new HashMap<String, String>();
        for (String param : params) {
            int equals = param.indexOf('=');
            byName.put(equals < 0 ? param : param.substring(0, equals), equals < 0 ? "" : param.substring(equals + 1));
        }
        var features = new HashMap<String, Object>();
        features.putAll(
                valgrind
                        ? Map.of("useValgrind", true, "valgrindLeakCheck", leaks, "valgrindArgs", valgrindArguments)
                        : Map.of());
        features.putAll(coverage ? Map.of("per_test_coverage", true) : Map.of());
        features.putAll(update ? Map.of("update_tests", true) : Map.of());
        return new LitOptions(Optional.ofNullable(location), byName, prefix, debug, features);
    }
}
