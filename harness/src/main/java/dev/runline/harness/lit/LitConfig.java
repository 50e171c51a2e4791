package dev.runline.harness.lit;

import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.Site;
import dev.runline.harness.process.Environment;
import dev.runline.harness.python.PythonRegex;
import dev.runline.harness.script.Substitution;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.suite.Place;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Decimals;
import dev.runline.harness.toolbox.ForkPolicy;
import dev.runline.harness.toolbox.Toolbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One evaluated configuration, which serves its folder and those below until another refines it. */
final class LitConfig {
    private final Answer answer;
    private final Set<String> suffixes;
    private final Set<String> excludes;
    private final Toolbox toolbox;
    private final ScriptRules rules;

    LitConfig(Answer answer, LitSuites suites) {
        this.answer = answer;
        suffixes = new HashSet<>(answer.texts("suffixes"));
        excludes = new HashSet<>(answer.texts("excludes"));
        Map<String, String> variables = answer.textsByName("environment");
        variables.putAll(suites.temporaryVariables());
        List<String> forked = answer.texts("fork");
        toolbox = Toolbox.ofLit(
                new Environment(variables),
                new ForkPolicy(answer.flag("fork") || !forked.isEmpty(), new HashSet<>(forked)),
                suites.workspace().overrides().has(Overrides.Switch.PLAIN));
        var features = new ScriptRules.Features(
                new HashSet<>(answer.texts("features")),
                new HashSet<>(answer.texts("limit_to_features")),
                !answer.flag("unsupported"));
        rules = new ScriptRules(
                substitutions(answer),
                answer.number("recursion_limit"),
                format().texts("preamble_commands"),
                features,
                answer.number("retries"),
                Optional.empty());
    }

    private static List<Substitution> substitutions(Answer answer) {
        var substitutions = new ArrayList<Substitution>();
        for (Object item : answer.list("substitutions")) {
            List<?> pair = (List<?>) item;
            String pattern = (String) pair.get(0);
            try {
                substitutions.add(new Substitution.Regex(pattern, PythonRegex.lazily(pattern), (String) pair.get(1)));
            } catch (IllegalArgumentException e) {
                throw new BadInputException(
                        "cannot use the pattern '" + pattern + "' in config.substitutions: " + e.getMessage(), e);
            }
        }
        return substitutions;
    }

    Answer format() {
        return answer.object("format");
    }

    ScriptRules rules() {
        return rules;
    }

    Site site(Place place, Path directory, Workspace workspace) {
        var shell = ShellRules.ofLit(format().flag("execute_external"), answer.flag("pipefail"));
        Duration timeout = Decimals.duration(answer.real("timeout"));
        return new Site(place, directory, workspace.scratch(place, ""), toolbox, shell, timeout, workspace.overrides());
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
        return answer.flag("standalone");
    }

    boolean hasGroups() {
        return answer.flag("grouped");
    }
}
