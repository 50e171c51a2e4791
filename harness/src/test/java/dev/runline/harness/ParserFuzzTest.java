package dev.runline.harness;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.fragment.script.Condition;
import dev.runline.harness.fragment.script.Substitutions;
import dev.runline.harness.fragment.script.TestPaths;
import dev.runline.harness.fragment.script.TestScript;
import dev.runline.harness.shell.syntax.BashCommand;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.regex.python.PythonRegex;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Whatever is thrown at a parser, it answers or refuses with a message: no other exception, and no hang. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ParserFuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 20_000);
    private static final String[] SCRIPT =
            ("RUN:·XFAIL:·REQUIRES:·UNSUPPORTED:·DEFINE:·REDEFINE:·ALLOW_RETRIES:·END.·\n·\n·\r· · ·\\·%{a}·=·%if ·%else·%{·%}·%s·%t·%%·%·%(line+·)·(·"
                            + "a·1·99999999999999999999·{{·}}·[·]·*·?·!·&&·||·|·&·;·<·>·2>&1·'·\"·$·`·#·,·é·\0·\uDCE9·cd·export·case · in ·esac·<<·$(·${·[[ ·((·%{/S:real}·%:·(?P<·\\g<")
                    .split("·", -1);
    private static final String[] TCL =
            ("load_lib llvm.exp·RunLLVMTests·llvm-runtest· ·\n·\\·[lsort ·[glob -nocomplain ·$srcdir/$subdir/·*.·{·}·]·,·ll·"
                            + "if { [llvm_supports_target X86] } {·set ·target_triplet·\"·$·${·#·;·[·\0")
                    .split("·", -1);

    @TempDir
    Path root;

    private static String text(Random random, String[] parts) {
        return random.ints(random.nextInt(25), 0, parts.length)
                .mapToObj(i -> parts[i])
                .collect(Collectors.joining());
    }

    private static void refusesOrAnswers(String text, Class<? extends Exception> refusal, Callable<?> parse) {
        assertThatCode(() -> {
                    try {
                        parse.call();
                    } catch (RuntimeException e) {
                        if (!refusal.isInstance(e) || e.getMessage() == null) {
                            throw e;
                        }
                    }
                })
                .as(text)
                .doesNotThrowAnyException();
    }

    @Test
    void scriptsConditionsAndCommandLines() {
        var random = new Random(4);
        Path file = root.resolve("a b.t");
        for (int round = 0; round < ROUNDS; round++) {
            String text = text(random, SCRIPT);
            refusesOrAnswers(text, BadInputException.class, () -> TestScript.parse(file, text));
            refusesOrAnswers(
                    text,
                    IllegalArgumentException.class,
                    () -> Condition.parse(text).holds(Set.of("a")));
            refusesOrAnswers(
                    text,
                    IllegalArgumentException.class,
                    () -> PythonRegex.compile(text).search("a1 é"));
            refusesOrAnswers(
                    text,
                    IllegalArgumentException.class,
                    () -> PythonRegex.compile("(a)").replaceAll("a", text));
            refusesOrAnswers(
                    text,
                    IllegalArgumentException.class,
                    () -> new Substitutions(
                                    List.of(),
                                    new TestPaths(file, root.resolve("t.tmp")),
                                    Set.of("a"),
                                    OptionalInt.of(3))
                            .expand(text));
            refusesOrAnswers(
                    text,
                    BadInputException.class,
                    () -> List.of(
                            ShellParser.parse(text, Dialect.LIT),
                            ShellParser.parse(text, Dialect.BASH),
                            BashCommand.at(text, 0),
                            Glob.expand(text, root)));
            refusesOrAnswers(
                    text,
                    BadInputException.class,
                    () -> TomlTable.parse(file, text).allowing(List.of()));
        }
    }

    @Test
    void dejaGnuFiles() throws IOException {
        var random = new Random(5);
        Suites suite = new Suites(root).with(Overrides.Switch.NO_EXECUTE).file("a.ll", "RUN: true\n");
        for (int round = 0; round < ROUNDS / 20; round++) {
            String text = text(random, TCL);
            suite.file("dg.exp", text).file("site.exp", round % 2 == 0 ? "set TARGETS_TO_BUILD X86" : "set " + text);
            refusesOrAnswers(text, BadInputException.class, suite::run);
        }
    }
}
