package dev.runline.harness.run.affected;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.Suites;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Mutates a C++ tool with a library and a plug-in, and holds the affected tests to a full run. */
class AffectedFunctionsTest {
    private static final List<String> SOURCES =
            List.of("calc.h", "main.cpp", "commands.cpp", "library.cpp", "plugin.cpp");
    private static final Pattern CHOICE = Pattern.compile("(?<!define )EITHER\\(");

    /** For trying others by hand, as in {@code -Dcalc.compiler="clang++ -O3 -fuse-ld=lld"}. */
    private static final List<String> COMPILER =
            List.of(System.getProperty("calc.compiler", "g++ -O2 -ffunction-sections -fdata-sections")
                    .split(" "));

    private final Random layouts = new Random(Long.getLong("calc.seed", 18));
    private final Map<String, String> original = new HashMap<>();
    private final Map<String, String> objects = new HashMap<>();
    private Path build = Path.of("");
    private Suites suite = new Suites(build);

    @BeforeEach
    void readSources(@TempDir Path root) throws IOException {
        for (String name : SOURCES) {
            try (InputStream in = requireNonNull(getClass().getResourceAsStream(name))) {
                original.put(name, new String(in.readAllBytes(), UTF_8));
            }
        }
        build = Files.createDirectory(root.resolve("build"));
        suite = Suites.toml(root, "path = ['../build']\n");
    }

    private String run(String program, Object... arguments) throws IOException {
        Query query = Suites.peer(build, program, BuildStep.words(arguments).toArray(String[]::new));
        assertThat(query.exit().succeeded()).as(query.errors()).isTrue();
        return query.output();
    }

    private void compiler(Object... arguments) throws IOException {
        run(COMPILER.get(0), COMPILER.subList(1, COMPILER.size()), BuildStep.words(arguments));
    }

    private String compile(Map<String, String> sources, String name) throws IOException {
        String key = sources.get("calc.h") + sources.get(name);
        if (!objects.containsKey(key)) {
            objects.put(key, objects.size() + ".o");
            Files.writeString(build.resolve("calc.h"), sources.get("calc.h"));
            Files.writeString(build.resolve(name), sources.get(name));
            boolean isShared = name.equals("library.cpp") || name.equals("plugin.cpp");
            compiler(isShared ? "-fPIC" : List.of(), "-c", name, "-o", objects.get(key));
        }
        return requireNonNull(objects.get(key));
    }

    /** Each time in another order. */
    private void link(Map<String, String> sources, String... flags) throws IOException {
        List<String> all =
                BuildStep.words(List.of(flags), layouts.nextBoolean() ? "-Wl,--sort-section=name" : List.of());
        compiler("-shared", compile(sources, "library.cpp"), all, "-o", "libcalc.so");
        compiler("-shared", compile(sources, "plugin.cpp"), all, "-o", "plugin.so");
        var own = new ArrayList<>(List.of(compile(sources, "main.cpp"), compile(sources, "commands.cpp")));
        Collections.shuffle(own, layouts);
        compiler(own, all, "-L.", "-lcalc", "-Wl,-rpath,$ORIGIN", "-o", "calc");
    }

    /** One for each command, which expects what the tool prints now. */
    private List<String> writeTests() throws IOException {
        String calc = build.resolve("calc").toString();
        var names = new ArrayList<String>();
        for (String command : run(calc).lines().toList()) {
            names.add(command + ".t");
            suite.file(
                    command + ".t",
                    "RUN: calc " + command + " 3 | FileCheck --match-full-lines %s\nCHECK: " + run(calc, command, "3"));
        }
        return names;
    }

    private static Set<String> where(Map<String, Result> results, Predicate<Verdict> wanted) {
        var names = new TreeSet<>(results.keySet());
        names.removeIf(name -> !wanted.test(requireNonNull(results.get(name)).verdict()));
        return names;
    }

    @Test
    void everyFailureOfAFullRunIsFoundAndMostTestsAreLeftOut() throws IOException {
        link(original, "-Wl,--emit-relocs");
        List<String> tests = writeTests();
        assertThat(where(suite.affected(), Verdict.PASS::equals)).containsExactlyInAnyOrderElementsOf(tests);
        assertThat(suite.messages()).isEmpty();
        byte[] record = Files.readAllBytes(suite.record());
        int mutants = 0;
        int ran = 0;
        for (String name : SOURCES) {
            String text = requireNonNull(original.get(name));
            for (Matcher choice = CHOICE.matcher(text); choice.find(); mutants++) {
                var sources = new HashMap<>(original);
                sources.put(name, text.substring(0, choice.start()) + "OTHER(" + text.substring(choice.end()));
                link(sources, "-Wl,--emit-relocs");
                String mutant = name + ": " + text.substring(choice.start(), text.indexOf('\n', choice.end()));
                Set<String> failures = where(suite.run(), Verdict::isFailure);
                Files.write(suite.record(), record);
                Map<String, Result> affected = suite.affected();
                assertThat(where(affected, Verdict::isFailure))
                        .as(mutant)
                        .isNotEmpty()
                        .isEqualTo(failures);
                ran += where(affected, Verdict::wasReached).size();
            }
        }
        assertThat(mutants).isEqualTo(26);
        assertThat(ran).isLessThan(mutants * tests.size() / 2);
    }

    @Test
    void aChangedFunctionIsNamedAndOnlyItsTestRuns() throws IOException {
        link(original, "-Wl,--emit-relocs");
        writeTests();
        suite.affected();
        var sources = new HashMap<>(original);
        sources.compute("commands.cpp", (name, text) -> text.replace("EITHER(10, 20)", "20"));
        link(sources, "-Wl,--emit-relocs");
        Map<String, Result> results = suite.affected();
        assertThat(where(results, Verdict::wasReached)).containsExactly("callback.t");
        assertThat(requireNonNull(results.get("callback.t")).notes())
                .singleElement(InstanceOfAssertFactories.STRING)
                .matches(".*ran because the function _ZL8callbacki in .*calc has changed");
    }

    @Test
    void aSavedTestDependsOnWholeFilesUntilTheNextRelink() throws IOException {
        link(original, "-Wl,--emit-relocs");
        writeTests();
        suite.affected("sum.t");
        assertThat(suite.messages()).isEmpty();
        var sources = new HashMap<>(original);
        sources.compute("commands.cpp", (name, text) -> text.replace("EITHER(10, 20)", "20"));
        link(sources, "-Wl,--emit-relocs");
        assertThat(where(suite.affected(), Verdict::wasReached)).containsExactly("callback.t", "sum.t");
    }

    @Test
    void withoutRelocationsAFileCountsAsAWholeAndTheFlagIsNamedOnce() throws IOException {
        link(original);
        writeTests();
        suite.affected();
        assertThat(suite.messages())
                .singleElement(InstanceOfAssertFactories.STRING)
                .contains("-Wl,--emit-relocs");
        var sources = new HashMap<>(original);
        sources.compute("plugin.cpp", (name, text) -> text.replace("n * EITHER(", "n * OTHER("));
        compiler("-shared", compile(sources, "plugin.cpp"), "-o", "plugin.so");
        assertThat(where(suite.affected(), Verdict::wasReached)).containsExactly("cube.t", "name.t");
    }
}
