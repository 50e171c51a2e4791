package dev.runline.harness.program.settings;

import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.Size;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What the command line says about all programs.
 *
 * @param methods absent for each suite's usual ones
 * @param added methods that run beside those
 * @param skipped methods that do not run, whoever chose them
 * @param samples absent for one run of each method, beside other work
 * @param externals the folder of each external's sources; absent if externals are left out
 */
public record ProgramChoices(
        Optional<List<String>> methods,
        List<String> added,
        List<String> skipped,
        Size size,
        OptionalInt samples,
        boolean bless,
        Optional<Map<String, Path>> externals,
        Tools tools) {

    public record Tools(BuildOptions options, Optional<List<String>> llcBetaFlags, Optional<Path> f2c) {}
}
