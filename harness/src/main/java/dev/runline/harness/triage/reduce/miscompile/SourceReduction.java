package dev.runline.harness.triage.reduce.miscompile;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import dev.runline.harness.triage.reduce.shrink.Shrinker;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Shrinks the source of a program that a compiler gets wrong, for where there is no IR to work on. */
public final class SourceReduction {
    private static final String SANITIZERS =
            " -O0 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -ftrivial-auto-var-init=pattern";

    /** Each marks what has no meaning, and what shrinking soon brings about. */
    private static final List<String> WARNINGS = List.of(
            "uninitialized",
            "maybe-uninitialized",
            "return-type",
            "implicit-function-declaration",
            "implicit-int",
            "int-conversion",
            "incompatible-pointer-types",
            "format",
            "sequence-point",
            "strict-aliasing",
            "builtin-declaration-mismatch",
            "main",
            "overflow",
            "div-by-zero",
            "return-local-addr",
            "pointer-to-int-cast");

    private static final int SHIFT = 50;

    /** By the time limit or a signal. */
    private static final Pattern CUT_SHORT = Pattern.compile("\nexit 1(2[4-9]|[3-5]\\d)\n\\z");

    /** Commands that build and run the same files, and the tools for them. */
    public record Build(List<String> commands, TestedTools tools) {
        Build withFlags(String flags) {
            var lines = new ArrayList<>(commands.subList(0, commands.size() - 1));
            lines.replaceAll(line -> line + flags);
            lines.add(commands.get(commands.size() - 1));
            return new Build(
                    lines,
                    new TestedTools(tools.toolbox(), tools.environment().with("ASAN_OPTIONS", "detect_leaks=0")));
        }
    }

    private final ReductionContext context;
    private final Duration limit;
    private final Duration runLimit;
    private final List<Build> trusted;
    private final Map<Map<String, String>, TestFile> finished = new ConcurrentHashMap<>();

    /** {@code limit} is for a build and its run, and {@code runLimit} for a trusted run alone. */
    public SourceReduction(ReductionContext context, List<Build> trusted, Duration limit, Duration runLimit) {
        this.runLimit = runLimit;
        this.context = context;
        this.trusted = new ArrayList<>(trusted);
        this.limit = limit;
    }

    /** Adds this build by a C compiler twice: with its warnings as errors, and with its checks at run time. */
    public void guardBy(Build plain, TestFile program) throws IOException {
        context.diagnosis().step("looking for undefined behaviour");
        Optional<String> right = output(program, plain);
        DeltaSearch.Test<List<String>> builds = names -> context.runner()
                .run(
                        program.withCommands(plain.withFlags(errors(names))
                                .commands()
                                .subList(0, plain.commands().size() - 1)),
                        plain.tools(),
                        limit)
                .passed();
        // What the program is warned of from the start tells nothing.
        trusted.add(
                0,
                plain.withFlags(errors(
                        builds.holds(WARNINGS)
                                ? WARNINGS
                                : context.search().filter(WARNINGS, name -> builds.holds(List.of(name))))));
        Build checked = plain.withFlags(SANITIZERS);
        if (right.equals(output(program, checked))) {
            trusted.add(checked);
            if (context.good().isEmpty() && context.embedded().isPresent()) {
                askClang(plain, context.embedded().get(), program, right);
            }
            return;
        }
        CandidateRun run = context.runner().run(program.withCommands(checked.commands()), checked.tools(), limit);
        String printed =
                run.commands().stream().map(command -> command.err().text()).collect(Collectors.joining());
        throw new BadInputException(
                run.line() + 1 < checked.commands().size()
                        ? "the native compiler cannot build it with sanitizers, which must watch each step: "
                                + run.reason()
                        : "the program's behaviour is undefined: "
                                + (printed.isBlank()
                                        ? "its result depends on a value that was never set"
                                        : Exit.why(printed).replaceAll("\\S*/", "")));
    }

    /** No sanitizer minds what the language leaves to the compiler, such as the order of arguments. */
    private void askClang(Build plain, TestedTools embedded, TestFile program, Optional<String> right)
            throws IOException {
        var lines = new ArrayList<>(plain.commands());
        lines.replaceAll(
                line -> line.startsWith("%t") ? line : line.replaceFirst("^\\S*?(\\+\\+)?(-[\\d.]+)? ", "clang$1 -w "));
        var clang = new Build(lines, embedded);
        Optional<String> second = output(program, clang);
        if (second.equals(right)) {
            trusted.add(clang);
        } else if (second.isPresent()) {
            throw new BadInputException(
                    "native and the embedded clang differ on it too, so it may rest on what the language"
                            + " leaves open; if it does not, name sound tools with --good");
        }
    }

    private static String errors(List<String> warnings) {
        return warnings.stream().map(name -> " -Werror=" + name).collect(Collectors.joining());
    }

    public void reduce(TestFile program) throws IOException {
        if (!fails(program)) {
            throw new BadInputException(
                    "it does not go wrong as one file with its input, or only in what it writes to stderr or to files");
        }
        Consumer<TestFile> improved = test -> context.diagnosis().improve(requireNonNull(finished.get(test.files())));
        improved.accept(program);
        List<Long> balance = balance(program);
        new Shrinker(context, program, test -> balance(test).equals(balance) && fails(test), improved).shrink();
        context.confirm();
    }

    /** A cut that takes a bracket without its partner leaves no program, which needs no compiler to see. */
    private static List<Long> balance(TestFile test) {
        String text = String.join("\n", test.files().values())
                .replaceAll("(?s)\"(?:[^\"\\\\\n]++|\\\\.)*+\"|'.'|//[^\n]*|/\\*.*?\\*/", "");
        return Stream.of("()", "{}")
                .map(pair -> text.chars()
                        .mapToLong(c -> c == pair.charAt(0) ? 1 : c == pair.charAt(1) ? -1 : 0)
                        .sum())
                .toList();
    }

    private Optional<String> output(TestFile program, Build build) throws IOException {
        return WholeProgram.output(program.withCommands(build.commands()), build.tools(), limit, context.runner());
    }

    private boolean fails(TestFile program) throws IOException {
        // Many candidates loop for ever, and the first build finds that out in the least time.
        TestFile impatient = ToolCall.last(program.withCommands(trusted.get(0).commands()))
                .under("timeout " + Decimals.seconds(runLimit));
        Optional<String> right = output(
                        program, new Build(impatient.commands(), trusted.get(0).tools()))
                .filter(printed -> !CUT_SHORT.matcher(printed).find());
        Optional<String> wrong =
                right.isEmpty() ? right : output(program, new Build(program.commands(), context.suspect()));
        if (wrong.isEmpty() || right.equals(wrong)) {
            return false;
        }
        for (Build build : trusted.subList(1, trusted.size())) {
            // The finished test has other lines above the source, so its result must not depend on their number.
            if (!right.equals(output(program.withBody("\n".repeat(SHIFT) + program.body()), build))) {
                return false;
            }
        }
        // FileCheck does not see every difference, such as one in blanks.
        TestFile test = WholeProgram.checking(program, right.get(), wrong);
        finished.put(program.files(), test);
        TestFile rightly =
                WholeProgram.checking(program.withCommands(trusted.get(0).commands()), right.get(), wrong);
        return !context.runner().run(test, context.suspect(), limit).passed()
                && context.runner().run(rightly, trusted.get(0).tools(), limit).passed();
    }
}
