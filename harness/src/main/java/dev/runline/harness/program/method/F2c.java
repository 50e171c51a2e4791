package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.build.Step;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.TextFile;
import dev.runline.harness.toolbox.Toolbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns Fortran 77 into C, so that every method can take it. */
record F2c(Compilation compilation) {
    Program.Build translate() throws IOException, MethodFailure {
        Program.Build build = compilation.program().build();
        Path f2c = executable();
        Path prefix = f2c.resolveSibling("..").normalize();
        // A private installation has its header and library beside the translator, or in the usual folders of its
        // prefix.
        List<Path> homes = compilation.tools().f2c().isEmpty() && Toolbox.isSystemProgram(f2c)
                ? List.of()
                : List.of(f2c.resolveSibling(""), prefix.resolve("include"), prefix.resolve("lib"));
        List<String> includes = holding(homes, "f2c.h").map(home -> "-I" + home).toList();
        List<String> libraries = libraries(homes);
        var sources = new ArrayList<Program.Source>();
        for (Program.Source source : build.sources()) {
            sources.add(
                    source.is(Language.FORTRAN)
                            ? new Program.Source(
                                    translate(f2c, source.file(), sources.size()),
                                    Step.words(source.flags(), includes, "-w"))
                            : source);
        }
        return new Program.Build(sources, Step.words(build.linkFlags(), libraries), build.generation());
    }

    /** Whether the program starts in Fortran, so that libf2c supplies its {@code main}. */
    static boolean hasMainProgram(Compilation compilation) throws IOException, MethodFailure {
        return compilation.program().build().has(Language.FORTRAN)
                && compilation.translated().sources().stream()
                        .anyMatch(source -> source.is(Language.C)
                                && TextFile.read(source.file()).contains(" MAIN__("));
    }

    private Path translate(Path f2c, Path source, int number) throws IOException, MethodFailure {
        Path output = compilation.file("f2c", number + "-" + Language.stem(source) + ".c");
        // Through its standard streams, since f2c cuts long file names short.
        String script = ShellQuoting.join(Step.words(f2c, "-w", "-A")) + " < " + ShellQuoting.quote(source.toString())
                + " > " + ShellQuoting.quote(output.toString());
        compilation.workshop().make(new Step(List.of("sh", "-c", script), output));
        return output;
    }

    private Path executable() throws IOException, MethodFailure {
        Optional<Path> named = compilation.tools().f2c();
        Optional<Path> found = named.isEmpty()
                ? compilation.workshop().find("f2c")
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

    private List<String> libraries(List<Path> homes) throws IOException, MethodFailure {
        for (String library : List.of("libf2c.so", "libf2c.a")) {
            Optional<Path> home = holding(homes, library).findFirst();
            if (home.isPresent()) {
                return List.of("-L" + home.get(), "-Wl,-rpath," + home.get(), "-lf2c");
            } else if (compilation
                    .workshop()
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
