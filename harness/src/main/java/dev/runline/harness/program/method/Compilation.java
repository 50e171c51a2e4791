package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildRunner;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.CompilerFlags;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** One program's way through the stages that methods share. Each stage is run once, when a method first needs it. */
public final class Compilation {
    /** A file, and the seconds from the sources to it. */
    public record Stage(Path file, double seconds) {}

    /** Runs an instrumented build as the program is run, with its arguments, input and data. */
    public interface Trainer {
        void run(String method, BuiltProgram instrumented) throws IOException, MethodFailure;
    }

    private final Program program;
    private final Path folder;
    private final BuildRunner builder;
    private final Toolset tools;
    private final Trainer trainer;

    /** What the tools of the shared stages said about their work. */
    private final Map<String, Double> sharedFigures = new TreeMap<>();

    private final Once<Program.Build> translated = new Once<>(() -> language().translate(this));
    private final Once<Stage> linked = new Once<>(this::compile);
    private final Once<Stage> optimized = new Once<>(() -> shared(optimize()));

    /** Everything is written below {@code folder}. */
    public Compilation(Program program, Path folder, BuildRunner builder, Toolset tools, Trainer trainer) {
        this.trainer = trainer;
        this.program = program;
        this.folder = folder;
        this.builder = builder;
        this.tools = tools;
    }

    /** Has the methods take this module as it is, in place of what the front end and the optimizer would make. */
    public void startFrom(Path module) {
        linked.set(new Stage(module, 0));
        optimized.set(new Stage(module, 0));
    }

    /** What opt is given, beside the files. */
    public List<String> optFlags() {
        return llvmFlags().forOpt(tools.optFlags());
    }

    /** What llc or lli is given, for a method that has these flags of its own. */
    public List<String> codeGeneratorFlags(List<String> own) {
        return llvmFlags().forCodeGenerator(own);
    }

    public BuiltProgram build(Method method) throws IOException, MethodFailure {
        for (Program.Source source : program.build().sources()) {
            if (Language.of(source.file()).isEmpty() && !method.takesOwn(source.file())) {
                throw new MethodFailure(
                        Verdict.UNSUPPORTED,
                        "it does not compile " + source.file().getFileName());
            }
        }
        // An earlier build's profiles and counters would be taken for this one's.
        Path own = folder.resolve(method.name());
        FileTrees.delete(own);
        builder.figures().take();
        BuiltProgram built = language().build(method, this);
        builder.figures().addSaved(own);
        Map<String, Double> metrics = builder.figures().take();
        built.metrics().forEach((metric, value) -> metrics.merge(metric, value, Double::sum));
        return new BuiltProgram(built.words(), built.start(), built.file(), metrics);
    }

    private Stage compile() throws IOException, MethodFailure {
        Path own = folder.resolve("bitcode");
        FileTrees.delete(own);
        Stage stage = language().bitcode(this);
        builder.figures().addSaved(own);
        return shared(stage);
    }

    private Stage shared(Stage stage) {
        builder.figures().take().forEach((metric, value) -> sharedFigures.merge(metric, value, Double::sum));
        return stage;
    }

    void train(String method, BuiltProgram instrumented) throws IOException, MethodFailure {
        trainer.run(method, instrumented);
    }

    SourceLanguage language() {
        return SourceLanguage.of(program.build());
    }

    Program program() {
        return program;
    }

    BuildRunner builder() {
        return builder;
    }

    Toolset tools() {
        return tools;
    }

    Path file(String method, String name) throws IOException {
        return Files.createDirectories(folder.resolve(method)).resolve(name);
    }

    Path executable(String method) throws IOException {
        return file(method + "/bin", program.name());
    }

    /** The sources and libraries, with Fortran turned into C. */
    public Program.Build translated() throws IOException, MethodFailure {
        return translated.get();
    }

    /** The front end's output for all sources in one module, before any optimization. */
    public Stage linked() throws IOException, MethodFailure {
        return linked.get();
    }

    public Stage optimized() throws IOException, MethodFailure {
        return optimized.get();
    }

    /** The build metrics of a method that starts from the optimized bitcode and takes {@code more} seconds itself. */
    Map<String, Double> bitcodeMetrics(double more) throws IOException, MethodFailure {
        var metrics = new TreeMap<String, Double>();
        metrics.put(BuiltProgram.COMPILE_TIME, optimized().seconds() + more);
        metrics.put("opt_time", optimized().seconds() - linked().seconds());
        metrics.put("bitcode_size", (double) Files.size(optimized().file()));
        metrics.putAll(sharedFigures);
        return metrics;
    }

    /** A step for each source, whose output has that suffix. */
    List<BuildStep> compileEach(String method, String suffix, Function<Program.Source, List<String>> command)
            throws IOException, MethodFailure {
        var steps = new ArrayList<BuildStep>();
        for (Program.Source source : translated().sources()) {
            Path output = file(method, steps.size() + "-" + Language.stem(source.file()) + suffix);
            steps.add(new BuildStep(BuildStep.words(command.apply(source), "-c", source.file(), "-o", output), output));
        }
        return steps;
    }

    /** Links what came from clang's bitcode, with those of its flags that the system's compiler knows. Returns the seconds. */
    double link(List<Path> objects, List<String> flags, Path executable) throws IOException, MethodFailure {
        String driver = tools.system().of(program.build().has(Language.CXX));
        List<String> given = CompilerFlags.without(translated().driverFlags(), "-mllvm");
        List<String> known = CompilerFlags.without(given, tools.queries().rejected(List.of(driver), given)::contains);
        return make(new BuildStep(
                BuildStep.words(
                        driver,
                        objects,
                        known,
                        "-o",
                        executable,
                        flags,
                        translated().linkFlags(),
                        "-lm"),
                executable));
    }

    /** What the sources' flags ask of LLVM's passes, which run in opt and llc here and not in clang. */
    LlvmFlags llvmFlags() {
        return new LlvmFlags(
                program.build().sources().stream()
                        .map(source ->
                                BuildStep.words(source.flags(), tools.frontEnd().flags()))
                        .toList(),
                tools.options().mode().stats());
    }

    Stage compileWithClang() throws IOException, MethodFailure {
        for (Program.Source source : program.build().sources()) {
            Optional<String> lost = LlvmFlags.lost(
                    BuildStep.words(source.flags(), tools.frontEnd().flags()));
            if (lost.isPresent()) {
                throw new MethodFailure(Verdict.UNSUPPORTED, "it cannot honour " + lost.get() + "; use --cc clang");
            }
        }
        Path module = file("bitcode", "linked.bc");

        List<BuildStep> steps = compileEach(
                "bitcode",
                ".bc",
                source -> BuildStep.words(
                        tools.frontEnd().of(source.is(Language.CXX)),
                        "-O2",
                        "-fPIE",
                        "-emit-llvm",
                        "-Xclang",
                        "-disable-llvm-passes",
                        source.is(Language.LLVM) ? List.of("-w") : source.flags(),
                        tools.frontEnd().flags()));
        double seconds = builder.make(steps);
        List<Path> parts = steps.stream().map(BuildStep::output).toList();
        return parts.size() == 1
                ? new Stage(parts.get(0), seconds)
                : new Stage(module, seconds + transform(BuildStep.words("llvm-link", parts), module));
    }

    private Stage optimize() throws IOException, MethodFailure {
        Path module = file("bitcode", "optimized.bc");
        List<String> words = BuildStep.words("opt", optFlags(), linked().file());
        return new Stage(module, linked().seconds() + transform(words, module));
    }

    /** Runs a tool that takes {@code -o}. Returns the seconds that it took. */
    double transform(List<String> words, Path output) throws IOException, MethodFailure {
        return make(new BuildStep(BuildStep.words(words, "-o", output), output));
    }

    private double make(BuildStep step) throws IOException, MethodFailure {
        double seconds = builder.make(step);
        if (!Files.isRegularFile(step.output())) {
            throw new MethodFailure(
                    Verdict.FAIL, step.words().get(0) + " succeeded but did not write " + Places.show(step.output()));
        }
        return seconds;
    }
}
