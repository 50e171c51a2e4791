package dev.runline.harness.program.discovery;

import dev.runline.harness.process.Environment;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.CompilerQueries;
import dev.runline.harness.program.cmake.Probe;
import dev.runline.harness.program.method.DriverMethod;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.program.settings.MethodSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Tries sources on the compiler of the method under test. */
record CompilerProbe(MethodSettings methods, Method tested, Environment environment) implements Probe {
    @Override
    public boolean builds(String source, Language language, List<String> flags) {
        boolean cxx = language == Language.CXX;
        List<String> compiler = CompilerQueries.portable(methods.compiler(tested, cxx));
        if (find(compiler.get(0)).isEmpty()) {
            throw new NotUnderstoodException("there is no compiler to answer this check");
        }
        List<String> link = tested instanceof DriverMethod
                ? methods.toolset().options().flags().link()
                : List.of();
        return methods.toolset().queries().builds(compiler, source, cxx, BuildStep.words(flags, link));
    }

    @Override
    public Optional<Path> find(String tool) {
        return methods.toolset().queries().find(tool);
    }

    @Override
    public Target target() {
        return methods.target(tested);
    }
}
