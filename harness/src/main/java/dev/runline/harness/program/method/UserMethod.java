package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.CommandTemplate;
import dev.runline.harness.program.model.CommandText;
import dev.runline.harness.program.model.CompilerFlags;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A method that a suite defines by its commands.
 *
 * @param cxxCommands those that build a program with C++ in it
 * @param suffixes of the sources in a language of its own
 */
public record UserMethod(
        String name,
        List<CommandTemplate> commands,
        List<CommandTemplate> cxxCommands,
        CommandTemplate run,
        List<String> under,
        Set<Language> languages,
        List<String> suffixes)
        implements Method {
    public static final List<String> PLACEHOLDERS =
            List.of("%sources", "%flags", "%libs", "%exe", "%args", "%bitcode", "%optimized", "%name", "%S", "%T");

    @Override
    public BuiltProgram build(Compilation compilation) throws IOException, MethodFailure {
        Program program = compilation.program();
        for (Language language : Language.values()) {
            if (program.build().has(language) && !languages.contains(language)) {
                throw new MethodFailure(Verdict.UNSUPPORTED, "its languages do not include " + language.word());
            }
        }
        Path executable = compilation.executable(name);
        Map<String, List<String>> values = values(compilation, executable);
        var metrics = new TreeMap<String, Double>();
        List<CommandTemplate> chosen = program.build().has(Language.CXX) ? cxxCommands : commands;
        if (!chosen.isEmpty()) {
            List<List<String>> each =
                    chosen.stream().map(command -> command.expand(values)).toList();
            metrics.put(BuiltProgram.COMPILE_TIME, make(compilation, each, executable));
        }
        if (run.uses("%exe") && !Files.exists(executable)) {
            throw new MethodFailure(Verdict.FAIL, "its build commands did not write %exe, " + Places.show(executable));
        }
        if (run.text().equals("%exe %args")) {
            return BuiltProgram.executable(executable, under, program, metrics);
        }
        return new BuiltProgram(
                BuildStep.words(under, run.expand(values)), BuiltProgram.Start.COMMAND, executable, metrics);
    }

    @Override
    public Optional<String> refusal(Toolset tools) {
        BuildOptions options = tools.options();
        if (!languages.contains(Language.C) && !languages.contains(Language.CXX)) {
            return Optional.empty();
        }
        List<String> flags = options.flags().compile();
        Optional<String> compiling = uses("%flags")
                ? Optional.empty()
                : uses("%bitcode") || uses("%optimized")
                        ? LlvmFlags.lost(tools)
                        : flags.stream().findFirst().map(flag -> flag + ", as its commands have no %flags");
        return options.mode()
                .needingDriver()
                .or(() -> compiling)
                .or(() -> options.flags().link().stream()
                        .findFirst()
                        .filter(unused -> !uses("%libs"))
                        .map(flag -> flag + ", as its commands have no %libs"));
    }

    @Override
    public boolean takesOwn(Path source) {
        return suffixes.stream().anyMatch(source.toString()::endsWith);
    }

    /**
     * The compiler that its first command starts with, and the flags that follow it, if the method runs what it builds
     * through another program and the compiler has the name of a gcc or clang.
     */
    public Optional<List<String>> crossCompiler(boolean cxx) {
        boolean direct = under.isEmpty() && run.text().startsWith("%exe");
        return (cxx ? cxxCommands : commands)
                .stream()
                        .findFirst()
                        .filter(unused -> !direct)
                        .flatMap(command -> CommandText.parse(ShellQuoting.resolve(command.text())))
                        .map(CommandText::words)
                        .filter(words ->
                                words.get(0).matches("(.*[-/])?(gcc|g\\+\\+|cc|c\\+\\+|clang(\\+\\+)?)(-[\\d.]+)?"))
                        .map(words -> CompilerFlags.without(
                                words.stream()
                                        .map(word -> word.contains("%") ? "-%" : word)
                                        .toList(),
                                "-[%cSoxI]|-emit-llvm"));
    }

    private double make(Compilation compilation, List<List<String>> each, Path executable)
            throws IOException, MethodFailure {
        List<String> words = each.size() == 1
                ? each.get(0)
                : List.of("sh", "-c", each.stream().map(ShellQuoting::join).collect(Collectors.joining(" && ")));
        return compilation.builder().make(new BuildStep(words, executable));
    }

    private Map<String, List<String>> values(Compilation compilation, Path executable)
            throws IOException, MethodFailure {
        Program program = compilation.program();
        Program.Build build = compilation.translated();
        var values = new HashMap<String, List<String>>();
        values.put(
                "%sources",
                build.sources().stream().map(source -> source.file().toString()).toList());
        values.put(
                "%flags",
                build.sources().stream()
                        .filter(source -> source.is(Language.CXX))
                        .findFirst()
                        .orElse(build.sources().get(0))
                        .flags());
        values.put("%libs", BuildStep.words(build.linkFlags(), "-lm"));
        values.put("%exe", BuildStep.words(executable));
        values.put("%args", program.input().arguments());
        values.put("%name", List.of(program.name()));
        values.put("%S", BuildStep.words(program.folder()));
        values.put("%T", BuildStep.words(compilation.file(name, "")));
        if (uses("%bitcode")) {
            values.put("%bitcode", BuildStep.words(compilation.linked().file()));
        }
        if (uses("%optimized")) {
            values.put("%optimized", BuildStep.words(compilation.optimized().file()));
        }
        return values;
    }

    private boolean uses(String placeholder) {
        return run.uses(placeholder)
                || Stream.concat(commands.stream(), cxxCommands.stream())
                        .anyMatch(command -> command.uses(placeholder));
    }
}
