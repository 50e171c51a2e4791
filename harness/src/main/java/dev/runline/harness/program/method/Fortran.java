package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Fortran 77, which f2c turns into C so that every method can take it. */
record Fortran() implements SourceLanguage {
    @Override
    public Program.Build translate(Compilation compilation) throws IOException, MethodFailure {
        Program.Build build = compilation.program().build();
        Path f2c = executable(compilation);
        Path prefix = f2c.resolveSibling("..").normalize();
        // A private installation has its header and library beside the translator, or in the usual folders of its
        // prefix.
        List<Path> homes = compilation.tools().f2c().isEmpty() && Toolbox.isSystemProgram(f2c)
                ? List.of()
                : List.of(f2c.resolveSibling(""), prefix.resolve("include"), prefix.resolve("lib"));
        List<String> includes = holding(homes, "f2c.h").map(home -> "-I" + home).toList();
        List<String> libraries = libraries(compilation, homes);
        var sources = new ArrayList<Program.Source>();
        for (Program.Source source : build.sources()) {
            sources.add(
                    source.is(Language.FORTRAN)
                            ? new Program.Source(
                                    translate(compilation, f2c, source.file(), sources.size()),
                                    BuildStep.words(source.flags(), includes, "-w"))
                            : source);
        }
        return new Program.Build(
                sources, BuildStep.words(build.linkFlags(), libraries), build.generation(), build.driverFlags());
    }

    @Override
    public boolean startsInLibrary(Compilation compilation) throws IOException, MethodFailure {
        return compilation.translated().sources().stream()
                .anyMatch(source ->
                        source.is(Language.C) && TextFile.read(source.file()).contains(" MAIN__("));
    }

    private static Path translate(Compilation compilation, Path f2c, Path source, int number)
            throws IOException, MethodFailure {
        Path output = compilation.file("f2c", number + "-" + Language.stem(source) + ".c");
        // Through its standard streams, since f2c cuts long file names short.
        String script = ShellQuoting.join(BuildStep.words(f2c, "-w", "-A")) + " < "
                + ShellQuoting.quote(source.toString()) + " > " + ShellQuoting.quote(output.toString());
        compilation.builder().make(new BuildStep(List.of("sh", "-c", script), output));
        return output;
    }

    private static Path executable(Compilation compilation) throws IOException, MethodFailure {
        Optional<Path> named = compilation.tools().f2c();
        Optional<Path> found = named.isEmpty()
                ? compilation.builder().find("f2c")
                : Stream.of("", "f2c", "bin/f2c")
                        .map(named.get()::resolve)
                        .filter(Files::isRegularFile)
                        .findFirst();
        return found.orElseThrow(() -> new MethodFailure(
                Verdict.UNSUPPORTED,
                "Fortran needs f2c, which is not "
                        + named.map(path -> "at " + path).orElse("on PATH")
                        + "; install f2c and libf2c2-dev, or name it with --f2c"));
    }

    private static List<String> libraries(Compilation compilation, List<Path> homes) throws IOException, MethodFailure {
        for (String library : List.of("libf2c.so", "libf2c.a")) {
            Optional<Path> home = holding(homes, library).findFirst();
            if (home.isPresent()) {
                return List.of("-L" + home.get(), "-Wl,-rpath," + home.get(), "-lf2c");
            } else if (compilation
                    .builder()
                    .ask(List.of(compilation.tools().system().cc(), "-print-file-name=" + library))
                    .startsWith("/")) {
                return List.of("-lf2c");
            }
        }
        throw new MethodFailure(Verdict.UNSUPPORTED, "Fortran needs f2c's library, libf2c; install libf2c2-dev");
    }

    private static Stream<Path> holding(List<Path> folders, String name) {
        return folders.stream().filter(folder -> Files.exists(folder.resolve(name)));
    }
}
