package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.build.Step;
import dev.runline.harness.program.build.Workshop;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** One program's way through the stages that methods share. Each stage is run once, when a method first needs it. */
public final class Compilation {
    /** A file, and the seconds from the sources to it. */
    public record Stage(Path file, double seconds) {}

    private final Program program;
    private final Path folder;
    private final Workshop workshop;
    private final Toolset tools;
    private final Once<Program.Build> translated = new Once<>(this::translate);
    private final Once<Stage> linked = new Once<>(this::compileToBitcode);
    private final Once<Stage> optimized = new Once<>(this::optimize);

    /** Everything is written below {@code folder}. */
    public Compilation(Program program, Path folder, Workshop workshop, Toolset tools) {
        this.program = program;
        this.folder = folder;
        this.workshop = workshop;
        this.tools = tools;
    }

    Program program() {
        return program;
    }

    Workshop workshop() {
        return workshop;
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
        metrics.put(Product.COMPILE_TIME, optimized().seconds() + more);
        metrics.put("opt_time", optimized().seconds() - linked().seconds());
        metrics.put("bitcode_size", (double) Files.size(optimized().file()));
        return metrics;
    }

    /** A step for each source, whose output has that suffix. */
    List<Step> compileEach(String method, String suffix, Function<Program.Source, List<String>> command)
            throws IOException, MethodFailure {
        var steps = new ArrayList<Step>();
        for (Program.Source source : translated().sources()) {
            Path output = file(method, steps.size() + "-" + Language.stem(source.file()) + suffix);
            steps.add(new Step(Step.words(command.apply(source), "-c", source.file(), "-o", output), output));
        }
        return steps;
    }

    /** Returns the seconds that it took. */
    double link(List<Path> objects, List<String> flags, Path executable) throws IOException, MethodFailure {
        String driver = tools.system().of(program.build().has(Language.CXX));
        return make(new Step(
                Step.words(
                        driver, objects, "-o", executable, flags, translated().linkFlags(), "-lm"),
                executable));
    }

    /** What the sources' flags ask of LLVM's passes, which run in opt and llc here and not in clang. */
    LlvmFlags llvmFlags() {
        return new LlvmFlags(program.build().sources().stream()
                .map(source -> Step.words(source.flags(), tools.frontEnd().flags()))
                .toList());
    }

    private Program.Build translate() throws IOException, MethodFailure {
        return program.build().has(Language.FORTRAN) ? new F2c(this).translate() : program.build();
    }

    private Stage compileToBitcode() throws IOException, MethodFailure {
        Path module = file("bitcode", "linked.bc");
        if (program.build().has(Language.KALEIDOSCOPE)) {
            return new Stage(module, Kaleidoscope.emitBitcode(this, module));
        }
        List<Step> steps = compileEach(
                "bitcode",
                ".bc",
                source -> Step.words(
                        tools.frontEnd().of(source.is(Language.CXX)),
                        "-O2",
                        "-fPIE",
                        "-emit-llvm",
                        "-Xclang",
                        "-disable-llvm-passes",
                        source.is(Language.LLVM) ? List.of("-w") : source.flags(),
                        tools.frontEnd().flags()));
        double seconds = workshop.make(steps);
        List<Path> parts = steps.stream().map(Step::output).toList();
        return parts.size() == 1
                ? new Stage(parts.get(0), seconds)
                : new Stage(module, seconds + transform(Step.words("llvm-link", parts), module));
    }

    private Stage optimize() throws IOException, MethodFailure {
        Path module = file("bitcode", "optimized.bc");
        List<String> words = Step.words("opt", llvmFlags().forOpt(tools.optFlags()), linked().file());
        return new Stage(module, linked().seconds() + transform(words, module));
    }

    /** Runs a tool that takes {@code -o}. Returns the seconds that it took. */
    double transform(List<String> words, Path output) throws IOException, MethodFailure {
        return make(new Step(Step.words(words, "-o", output), output));
    }

    private double make(Step step) throws IOException, MethodFailure {
        double seconds = workshop.make(step);
        if (!Files.isRegularFile(step.output())) {
            throw new MethodFailure(
                    Verdict.FAIL, step.words().get(0) + " succeeded but did not write " + Places.show(step.output()));
        }
        return seconds;
    }
}
