package dev.runline.harness.toml;

import dev.runline.harness.fragment.DejaGnuTest;
import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.ScriptTest;
import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.script.Substitution;
import dev.runline.harness.settings.SettingsFile;
import dev.runline.harness.settings.TomlTable;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.Place;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.ShellQuoting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** A folder of a {@code runline.toml} suite. */
public final class TomlFolder implements Folder {
    /** Without the key, the languages of the embedded compiler. */
    private static final List<String> DEFAULT_SUFFIXES = List.of(".ll", ".c", ".cpp", ".s", ".kal", ".test");

    /** Enough for substitutions that are built from one another. */
    private static final int RECURSION_LIMIT = 20;

    private final Workspace workspace;
    private final Place place;
    private final SuiteSettings settings;
    private final ScriptRules rules;
    private final List<String> suffixes;
    private final Set<String> excludes;
    private final Site site;

    private TomlFolder(Workspace workspace, Place place, SuiteSettings settings, ScriptRules rules) {
        this.workspace = workspace;
        this.place = place;
        this.settings = settings;
        this.rules = rules;
        suffixes = settings.nearest("suffixes").strings("suffixes").orElse(DEFAULT_SUFFIXES);
        excludes = settings.excludes();
        site = new Site(
                place,
                place.output(),
                workspace.scratch(place, "testscript."),
                settings.toolbox(),
                ShellRules.RUNLINE,
                settings.timeout().orElse(Duration.ZERO),
                workspace.overrides());
    }

    public static Folder root(Workspace workspace, String name, TomlTable file) {
        var suite = new Suite(name, Suite.Kind.RUNLINE, file.folder(), workspace.outputRoot(name, file.folder()));
        var settings = new SuiteSettings(workspace, file);
        return new TomlFolder(workspace, new Place(suite, ""), settings, rules(settings, suite));
    }

    @Override
    public Place place() {
        return place;
    }

    @Override
    public Folder child(String name) {
        Place below = place.child(name);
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
                tests.add(new ScriptTest(site, rules, file, Optional.empty()));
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
        substitutions.addAll(DejaGnuTest.frontEnds("clang", "clang++"));
        substitutions.add(new Substitution.Literal(
                "%{suite}", ShellQuoting.protect(suite.sourceRoot().toString(), true)));
        Optional<Integer> retries = settings.nearest("retries").count("retries");
        return new ScriptRules(
                substitutions,
                refersToItself(named) ? OptionalInt.empty() : OptionalInt.of(RECURSION_LIMIT),
                List.of(),
                new ScriptRules.Features(settings.features(), Set.of(), settings.isSupported()),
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
