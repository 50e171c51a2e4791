package dev.runline.harness.suite.lit;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.Scratch;
import dev.runline.harness.fragment.ScriptRun;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Runs in runline's shell the scripts that the Python format of a folder gives to lit's. */
final class ShellCalls {
    private final LitConfig config;
    private final FolderSetup setup;
    private final Map<Path, Scratch> scratches = new ConcurrentHashMap<>();

    ShellCalls(LitConfig config, FolderSetup setup) {
        this.config = config;
        this.setup = setup;
    }

    FolderSetup setup() {
        return setup;
    }

    /** A format with a discovery of its own may have put files at {@code %t}, so those are left alone. */
    private boolean ownsScratch() {
        return config.format().get("files").isTrue();
    }

    void clean(Path test) throws IOException {
        if (ownsScratch()) {
            setup.scratch().clean(String.valueOf(test.getFileName()));
        }
    }

    void cleanAgain(Path test) throws IOException {
        if (ownsScratch()) {
            setup.scratch().cleanAgain(String.valueOf(test.getFileName()));
        }
    }

    /** What goes at the end of PATH for the helpers that it lacks. */
    String addedToPath() throws IOException {
        return config.environment().get("PATH").isEmpty()
                ? ""
                : setup.toolbox()
                        .environment()
                        .get("PATH")
                        .orElseThrow()
                        .substring(config.environment().get("PATH").get().length());
    }

    Result run(PythonTest test, JsonNode call, Execution execution) throws IOException {
        var lines = new ArrayList<RunLine>();
        List<JsonNode> numbers = call.get("lines").items();
        for (String text : call.get("script").texts()) {
            lines.add(
                    new RunLine(test.file(), numbers.get(lines.size()).integer().orElse(0), text));
        }
        var variables = new HashMap<String, String>();
        call.get("environment").members().forEach((name, value) -> variables.put(name, value.text()));
        Map<String, String> usual = setup.toolbox().environment().variables();
        Toolbox toolbox = setup.toolbox();
        if (variables.keySet().containsAll(usual.keySet())) {
            variables.entrySet().removeIf(variable -> variable.getValue().equals(usual.get(variable.getKey())));
        } else {
            toolbox = config.toolbox(new Environment(variables));
            variables.clear();
        }
        variables.put(Environment.TEST_NAME, test.name().toString());
        Path directory = Path.of(call.get("directory").text());
        var own = new FolderSetup(
                directory,
                // The prefix keeps this one's cleaning away from the format's files.
                ownsScratch() && directory.equals(setup.directory())
                        ? setup.scratch()
                        : scratches.computeIfAbsent(directory, folder -> new Scratch(folder, "runline.", false)),
                toolbox,
                ShellRules.ofLit(
                        call.get("external").isTrue(), call.get("pipefail").isTrue()),
                setup.timeout(),
                setup.overrides());
        return new ScriptRun(new Fragment(test.name(), test.file(), own, config.directives()), variables)
                .run(lines, call.get("retries").integer().orElse(0), execution);
    }
}
