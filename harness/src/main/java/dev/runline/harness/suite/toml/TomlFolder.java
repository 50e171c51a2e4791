package dev.runline.harness.suite.toml;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.LitDirectives;
import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.SuiteFolder;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.ShellQuoting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** A folder of a {@code runline.toml} suite. */
final class TomlFolder implements Folder {
    /** Without the key, the languages of the embedded compiler. */
    private static final List<String> DEFAULT_SUFFIXES = List.of(".ll", ".c", ".cpp", ".s", ".kal", ".tkal", ".test");

    /** Enough for substitutions that are built from one another. */
    private static final int RECURSION_LIMIT = 20;

    private final Workspace workspace;
    private final SuiteFolder place;
    private final SuiteSettings settings;
    private final ScriptRules rules;
    private final List<String> suffixes;
    private final Set<String> excludes;
    private final FolderSetup setup;

    private TomlFolder(Workspace workspace, SuiteFolder place, SuiteSettings settings, ScriptRules rules) {
        this.workspace = workspace;
        this.place = place;
        this.settings = settings;
        this.rules = rules;
        suffixes = settings.nearest("suffixes").strings("suffixes").orElse(DEFAULT_SUFFIXES);
        excludes = settings.excludes();
        setup = new FolderSetup(
                place.output(),
                workspace.scratch(place, "testscript."),
                settings.toolbox(),
                ShellRules.RUNLINE,
                settings.timeout().orElse(Duration.ZERO),
                workspace.overrides());
    }

    static Folder root(Workspace workspace, String name, TomlTable file) {
        var suite = new Suite(name, file.folder(), workspace.outputRoot(name, file.folder()));
        var settings = new SuiteSettings(workspace, file);
        return new TomlFolder(workspace, new SuiteFolder(suite, ""), settings, rules(settings, suite));
    }

    @Override
    public SuiteFolder place() {
        return place;
    }

    @Override
    public Folder child(String name) {
        SuiteFolder below = place.child(name);
        Optional<TomlTable> file = SettingsFile.in(below.source());
        if (file.isEmpty()) {
            return new TomlFolder(workspace, below, settings, rules);
        }
        SuiteSettings refined = settings.refinedBy(file.get());
        return new TomlFolder(workspace, below, refined, rules(refined, place.suite()));
    }

    @Override
    public boolean excludes(String name) {
        return excludes.contains(name) || name.startsWith(".") || name.equals(SettingsFile.NAME);
    }

    @Override
    public List<TestCase> tests(List<String> files) {
        var tests = new ArrayList<TestCase>();
        for (String file : files) {
            if (!excludes(file) && hasSuffix(file)) {
                tests.add(place.runLineTest(file, setup, new LitDirectives(rules, false), Optional.empty()));
            }
        }
        return tests;
    }

    private boolean hasSuffix(String file) {
        for (String suffix : suffixes) {
            if (file.endsWith(suffix)) {
                return true;
            }
        }
        return false;
    }

    private static ScriptRules rules(SuiteSettings settings, Suite suite) {
        var named = new LinkedHashMap<String, String>();
        for (TomlTable file : settings.files()) {
            if (file.table("substitutions").has("")) {
                throw file.error("substitutions", "a substitution needs a name");
            }
            named.putAll(file.stringTable("substitutions"));
        }
        // The longest first, so that %cc does not take the start of %cc1.
        var substitutions = new ArrayList<Substitution>();
        for (var entry : named.entrySet()) {
            int at = 0;
            while (at < substitutions.size()
                    && substitutions.get(at).pattern().length()
                            >= entry.getKey().length()) {
                at++;
            }
            substitutions.add(at, new Substitution.Literal(entry.getKey(), entry.getValue()));
        }
        substitutions.addAll(Substitution.frontEnds("clang", "clang++"));
        substitutions.add(new Substitution.Literal(
                "%{suite}", ShellQuoting.protect(suite.sourceRoot().toString(), true)));
        Optional<Integer> retries = settings.nearest("retries").count("retries");
        return new ScriptRules(
                substitutions,
                refersToItself(named) ? OptionalInt.empty() : OptionalInt.of(RECURSION_LIMIT),
                List.of(),
                new ScriptRules.Features(
                        settings.features(),
                        Set.of(),
                        (folder, vocabulary) -> vocabulary.addTargets(),
                        settings.isSupported()),
                retries.isPresent() ? OptionalInt.of(retries.get()) : OptionalInt.empty(),
                Optional.of(settings.target()));
    }

    /** {@code "mycc" = "mycc -O1"} is meant to be made once, and would never settle. */
    private static boolean refersToItself(Map<String, String> substitutions) {
        for (var entry : substitutions.entrySet()) {
            if (!entry.getKey().startsWith("%") && entry.getValue().contains(entry.getKey())) {
                return true;
            }
        }
        return false;
    }
}
