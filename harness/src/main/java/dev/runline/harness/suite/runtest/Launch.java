package dev.runline.harness.suite.runtest;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * How a suite's runtest is started.
 *
 * @param build the folder that the user would run it in
 * @param words runtest and its arguments
 */
record Launch(Workspace workspace, String tool, Path build, List<String> words, Environment environment) {
    /** runtest takes any flag that starts like one of its own. */
    private static final Map<String, String> REFUSED = Map.of(
            "--?ou.*", "give runline --out",
            "--?sr.*", "give runline the folder",
            "--?tool(=.*)?", "give runline --tool",
            "--?(loc|ob).*", "run runline in the folder of the site.exp",
            "--?x(ml)?", "give runline --xunit-xml-output",
            "--?mail.*", "each worker would send its own; 'runline nightly' sends mail");

    /** {@code sources} outweighs the srcdir of the site.exp. */
    static Launch of(Workspace workspace, String tool, List<String> given, Path build, Optional<Path> sources) {
        if (!tool.matches("\\w[\\w.+-]*")) {
            throw new BadInputException("'" + tool + "' is not the name of a tool, such as gcc or g++");
        }
        RunlineInvocation invocation = workspace.invocation();
        var path = new StringJoiner(":");
        workspace.extraPath().forEach(folder -> path.add(folder.toString()));
        path.add(invocation.variable("PATH").orElse("/bin:/usr/bin"));
        Environment environment = invocation
                .environment()
                // With this GCC's library would share out the files too.
                .without("GCC_RUNTEST_PARALLELIZE_DIR")
                .with(Map.of(
                        "PATH",
                        path.toString(),
                        "RUNLINE_OBJDIR",
                        build.toString(),
                        "RUNLINE_SRCDIR",
                        sources.map(Path::toString).orElse("")));
        Path runtest = environment
                .which("runtest", invocation.directory())
                .orElseThrow(() -> BadInputException.in(
                        sources.orElse(build), "this suite needs runtest, which is not on PATH; install DejaGNU"));
        var words = new ArrayList<>(List.of(runtest.toString(), "--tool", tool));
        var texts = new ArrayList<String>();
        invocation.variable("RUNTESTFLAGS").ifPresent(texts::add);
        texts.addAll(given);
        for (String text : texts) {
            for (String flag : ShellParser.words(text)
                    .orElseThrow(() -> new BadInputException("runtest's flags have an open quote: " + text))) {
                REFUSED.forEach((pattern, cure) -> {
                    if (flag.matches(pattern) && !words.get(words.size() - 1).equals("--tool_opts")) {
                        throw new BadInputException("cannot pass " + flag + " to runtest: " + cure);
                    }
                });
                words.add(flag);
            }
        }
        return new Launch(workspace, tool, build, words, environment);
    }

    /** Zero for none. */
    Duration testLimit() {
        return workspace.overrides().timeout().orElse(Duration.ZERO);
    }

    /** For what comes before or after a test, such as starting runtest. */
    Duration setupLimit() {
        return testLimit().isZero()
                ? Duration.ofMinutes(10)
                : Collections.max(List.of(testLimit(), Duration.ofSeconds(20)));
    }
}
