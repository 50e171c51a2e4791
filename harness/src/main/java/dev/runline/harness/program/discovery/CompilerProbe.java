package dev.runline.harness.program.discovery;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.cmake.Probe;
import dev.runline.harness.program.method.Toolset;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.suite.toml.SuiteSettings;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Tries sources on the front end under test, or on the native compiler where there is none. */
record CompilerProbe(SuiteSettings settings, Toolset tools, Path scratch, Environment environment) implements Probe {
    @Override
    public boolean builds(String source, Language language, List<String> flags) {
        boolean cxx = language == Language.CXX;
        Path compiler = find(tools.frontEnd().of(cxx))
                .or(() -> find(tools.system().of(cxx)))
                .orElseThrow(() -> new NotUnderstoodException("there is no compiler to answer this check"));
        try {
            Path folder = Files.createTempDirectory(Files.createDirectories(scratch), "probe");
            try {
                Path file = Files.write(folder.resolve(cxx ? "probe.cpp" : "probe.c"), Utf8.encode(source));
                return Query.run(Command.of(
                                compiler,
                                BuildStep.words(file, flags),
                                folder,
                                settings.toolbox().environment()))
                        .exit()
                        .succeeded();
            } finally {
                FileTrees.delete(folder);
            }
        } catch (IOException e) {
            throw BadInputException.in(scratch, "try the compiler", e);
        }
    }

    @Override
    public Optional<Path> find(String tool) {
        try {
            return settings.toolbox().find(tool, settings.toolbox().environment(), scratch);
        } catch (IOException e) {
            throw BadInputException.in(scratch, "look for " + tool, e);
        }
    }
}
