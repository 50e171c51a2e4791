package dev.runline.harness.suite.dejagnu;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.shell.toolbox.Toolbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Answers {@code llvm_supports_target}. */
final class Targets {
    /** Where {@code llc --version} names a back end otherwise than LLVM's build does. */
    private static final Map<String, String> LLC_NAMES =
            Map.of("powerpc", "ppc", "webassembly", "wasm", "amdgpu", "amdgcn");

    private final Optional<List<String>> declared;
    private final Toolbox toolbox;
    private final Path here;
    private @Nullable List<String> registered;

    /** Without declared targets, the suite's own {@code llc} is asked. */
    Targets(Optional<List<String>> declared, Toolbox toolbox, Path here) {
        this.here = here;
        this.declared = declared;
        this.toolbox = toolbox;
    }

    /** True also where it cannot be told: a test that runs says more than one that is skipped. */
    boolean supports(String target) {
        if (declared.isPresent()) {
            return declared.get().stream().anyMatch(target::equalsIgnoreCase);
        }
        if (registered == null) {
            registered = askLlc();
        }
        String name = target.toLowerCase(Locale.ROOT);
        return registered.isEmpty()
                || registered.stream().anyMatch(each -> each.startsWith(LLC_NAMES.getOrDefault(name, name)));
    }

    private List<String> askLlc() {
        try {

            Optional<Path> llc = toolbox.find("llc", toolbox.environment(), here);
            if (llc.isEmpty()) {
                return List.of();
            }
            String text = Query.run(Command.of(llc.get(), List.of("--version"), here, toolbox.environment()))
                    .output();
            return text.lines()
                    .dropWhile(line -> !line.contains("Registered Targets"))
                    .skip(1)
                    .map(String::strip)
                    .toList();
        } catch (IOException cannotTell) {
            return List.of();
        }
    }
}
