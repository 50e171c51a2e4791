package dev.runline.harness.suite.lit;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.LitDirectives;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.script.LitRelease;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.process.Environment;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.shell.toolbox.ForkPolicy;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.suite.SuiteFolder;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.regex.python.PythonRegex;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One evaluated configuration, which serves its folder and those below until another refines it. */
final class LitConfig {
    private final JsonNode answer;
    private final Set<String> suffixes;
    private final Set<String> excludes;
    private final Environment environment;
    private final ForkPolicy forks;
    private final boolean plain;
    private final Toolbox toolbox;
    private final LitDirectives directives;

    LitConfig(JsonNode answer, LitFolder.Root root) {
        this.answer = answer;
        suffixes = new HashSet<>(answer.get("suffixes").texts());
        excludes = new HashSet<>(answer.get("excludes").texts());
        var variables = new HashMap<String, String>();
        for (var variable : answer.get("environment").members().entrySet()) {
            variables.put(variable.getKey(), variable.getValue().text());
        }
        variables.putAll(root.kind().temporaryVariables());
        List<String> forked = answer.get("fork").value() instanceof Boolean
                ? List.of()
                : answer.get("fork").texts();
        environment = new Environment(variables);
        forks = new ForkPolicy(answer.get("fork").isTrue() || !forked.isEmpty(), new HashSet<>(forked));
        plain = root.kind().workspace().overrides().has(Overrides.Switch.PLAIN);
        toolbox = toolbox(environment);
        var features = new ScriptRules.Features(
                new HashSet<>(answer.get("features").texts()),
                new HashSet<>(answer.get("limit_to_features").texts()),
                root.possibleFeatures(),
                !answer.get("unsupported").isTrue());
        var rules = new ScriptRules(
                substitutions(answer),
                answer.get("recursion_limit").integer(),
                format().get("preamble_commands").texts(),
                features,
                answer.get("retries").integer(),
                Optional.empty(),
                new LitRelease(
                        answer.get("has_percent_t").isTrue(),
                        answer.get("has_define").isTrue()));
        directives = new LitDirectives(rules, true);
    }

    private static List<Substitution> substitutions(JsonNode answer) {
        var substitutions = new ArrayList<Substitution>();
        for (JsonNode item : answer.get("substitutions").items()) {
            List<String> pair = item.texts();
            String pattern = pair.get(0);
            try {
                substitutions.add(new Substitution.Regex(pattern, PythonRegex.lazily(pattern), pair.get(1)));
            } catch (IllegalArgumentException e) {
                throw new BadInputException(
                        "cannot use the pattern '" + pattern + "' in config.substitutions: " + e.getMessage(), e);
            }
        }
        return substitutions;
    }

    Environment environment() {
        return environment;
    }

    Toolbox toolbox(Environment variables) {
        return Toolbox.ofLit(variables, forks, plain);
    }

    JsonNode format() {
        return answer.get("format");
    }

    LitDirectives directives() {
        return directives;
    }

    FolderSetup setup(SuiteFolder place, Path directory, Workspace workspace) {
        var shell = ShellRules.ofLit(
                format().get("execute_external").isTrue(),
                answer.get("pipefail").isTrue());
        return new FolderSetup(
                directory,
                workspace.scratch(place, ""),
                toolbox,
                shell,
                answer.get("timeout").seconds(),
                workspace.overrides());
    }

    boolean excludes(String name) {
        return excludes.contains(name);
    }

    boolean isTest(String file) {
        for (String suffix : suffixes) {
            if (file.endsWith(suffix)) {
                return !file.startsWith(".") && !excludes(file);
            }
        }
        return false;
    }

    /** Whether tests are only ever named one by one. */
    boolean isStandalone() {
        return answer.get("standalone").isTrue();
    }

    boolean hasGroups() {
        return answer.get("grouped").isTrue();
    }
}
