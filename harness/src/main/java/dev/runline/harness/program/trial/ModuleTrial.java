package dev.runline.harness.program.trial;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.build.BuildRunner;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.JobSlots;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.method.Compilation;
import dev.runline.harness.program.method.JitMethod;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.RunPolicy;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Builds one program in many ways, each in a folder of its own, and judges every run as a trial does. For any thread. */
public final class ModuleTrial {
    private static final int SLOWDOWN = 20;

    /**
     * What a method builds.
     *
     * @param module absent for the program's own sources
     * @param object for the link
     */
    public record Start(Optional<Path> module, Optional<Path> object) {
        public static final Start SOURCES = new Start(Optional.empty(), Optional.empty());
    }

    /**
     * What came of it.
     *
     * @param product absent if the build failed
     * @param steps the build's commands, as far as they were started
     */
    public record Attempt(
            Method method,
            Path folder,
            Compilation compilation,
            List<List<String>> steps,
            Optional<BuiltProgram> product,
            Optional<MethodFailure> failure) {
        public boolean isRight() {
            return failure.isEmpty();
        }

        /** Whether the tools are to blame, and not the settings or the machine. */
        public boolean failed() {
            return failure.map(each -> each.verdict() == Verdict.FAIL || each.verdict() == Verdict.TIMEOUT)
                    .orElse(false);
        }

        public boolean hangs() {
            return failure.map(each -> each.verdict() == Verdict.TIMEOUT).orElse(false);
        }

        public boolean ranWrongly() {
            return failed() && product.isPresent();
        }
    }

    private interface Run {
        void judge(BuiltProgram product, Path folder) throws IOException, MethodFailure;
    }

    private final ProgramCase test;
    private final Path folder;
    private final Duration limit;
    private final AtomicInteger attempts = new AtomicInteger();
    private volatile Duration nativeTime = Duration.ZERO;
    private volatile Duration shortLimit;
    private volatile Duration nativeBuildTime = Duration.ZERO;
    private @Nullable OutputChecker checker;
    private @Nullable Attempt nativeAttempt;

    /** {@code limit} is for each command. */
    public ModuleTrial(ProgramCase test, Path folder, Duration limit, Execution execution)
            throws IOException, MethodFailure {
        this.test = test;
        this.folder = folder;
        this.limit = limit;
 this.shortLimit = limit;
        new Trial(moved(folder, limit), execution).prepare();
    }

    /** Of its run; zero until that has passed. */
    public Duration nativeTime() {
        return nativeTime;
    }

    /** After this long, code that was compiled for this machine counts as hanging. */
    public Duration shortLimit() {
        return shortLimit;
    }

    /** For when it is known that this is time enough. */
    public synchronized void shorten(Duration enough) {
        shortLimit = Collections.min(List.of(shortLimit, Duration.ofSeconds(enough.toSeconds() + 1)));
    }

    /** The one that all others are held to. It is made when it is first needed. */
    public synchronized Attempt nativeAttempt(Execution execution) throws IOException {
        if (nativeAttempt == null) {
            long start = System.nanoTime();
            Method method = test.setting().methods().named(Method.NATIVE).orElseThrow();
            nativeAttempt = attempt(method, Start.SOURCES, execution, (product, own) -> {
                long built = System.nanoTime();
                checker = newChecker(runner(own, limit, execution));
                checker.runAndJudge(Method.NATIVE, product);
                nativeTime = Duration.ofNanos(System.nanoTime() - built);
                nativeBuildTime = Duration.ofNanos(built - start);
 shorten(nativeTime.multipliedBy(SLOWDOWN));
            });
        }
        return nativeAttempt;
    }

    public Attempt attempt(Method method, Start start, Execution execution) throws IOException {
        return attempt(method, start, execution, (product, own) -> judge(method, product, own, execution));
    }

    /** Runs what was built once more, and returns whether it was right. */
    public boolean repeat(Attempt attempt, Execution execution) throws IOException {
        try {
            judge(attempt.method(), attempt.product().orElseThrow(), attempt.folder(), execution);
            return true;
        } catch (MethodFailure e) {
            return false;
        }
    }

    private void judge(Method method, BuiltProgram product, Path own, Execution execution)
            throws IOException, MethodFailure {
        OutputChecker held;
        synchronized (this) {
            nativeAttempt(execution);
            Duration within = switch (product.start()) {
                case DIRECT -> shortLimit();
                case JIT ->
                    shortLimit().plusSeconds(nativeBuildTime.multipliedBy(3).toSeconds() + 2);
                default -> limit;
            };
            ProgramRunner runner = runner(own, within, execution);
            held = checker != null ? checker.with(runner) : newChecker(runner);
        }
        held.runAndJudge(method.name(), product);
    }

    private Attempt attempt(Method method, Start start, Execution execution, Run run) throws IOException {
        Path own = Files.createDirectories(folder.resolve(Integer.toString(attempts.incrementAndGet())));
        Program program = test.program();
        Method chosen = method;
        if (start.object().isPresent() && method instanceof JitMethod jit) {
            chosen = new JitMethod(BuildStep.words(
                    jit.flags(), "-extra-object=" + start.object().get()));
        } else if (start.object().isPresent()) {
            Program.Build build = program.build();
            List<String> flags = BuildStep.words(start.object().get(), build.linkFlags());
            program = program.with(
                    new Program.Build(build.sources(), flags, build.generation(), build.driverFlags()),
                    program.input(),
                    program.expectation());
        }
        BuildRunner builder = builder(execution);
        var compilation = new Compilation(
                program,
                own,
                builder,
                test.setting().methods().toolset(),
                (name, instrumented) -> runner(own, limit, execution).run(name + ".training", instrumented, false));
        start.module().ifPresent(compilation::startFrom);
        BuiltProgram product = null;
        MethodFailure failure = null;
        try {
            product = compilation.build(chosen);
            run.judge(product, own);
        } catch (MethodFailure e) {
            failure = e;
        }
        return new Attempt(
                method,
                own,
                compilation,
                builder.history(),
                Optional.ofNullable(product),
                Optional.ofNullable(failure));
    }

    private OutputChecker newChecker(ProgramRunner runner) {
        return new OutputChecker(
                test.program().expectation(), test.context().choices().size(), runner);
    }

    private ProgramRunner runner(Path own, Duration within, Execution execution) {
        return new ProgramRunner(moved(own, within), execution, builder(execution));
    }

    /** With one job, so that the step that fails is the last that was started. */
    private BuildRunner builder(Execution execution) {
        return new BuildRunner(
                execution,
                test.setting().suite(),
                new JobSlots(1),
                test.program().folder(),
                limit);
    }

    private ProgramCase moved(Path scratch, Duration within) {
        ProgramCase.Setting setting = test.setting();
        var policy = new RunPolicy(within, setting.policy().memory(), Set.of());
        return new ProgramCase(
                test.name(),
                test.program(),
                new ProgramCase.Setting(setting.suite(), setting.methods(), policy),
                test.methods(),
                scratch,
                test.context());
    }
}
