package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The first half of a profile-guided build: an instrumented program is run, and what it counted is gathered. */
record ProfileTraining(Compilation compilation, String method, List<String> compiler, boolean clang) {
    /** gcc needs no folder: it writes each profile beside the object, and looks for it there. */
    List<String> instrumenting() throws IOException {
        return List.of(clang ? "-fprofile-generate=" + folder() : "-fprofile-generate");
    }

    /** Returns the flags for the build that uses the profile. */
    List<String> train(BuiltProgram instrumented) throws IOException, MethodFailure {
        compilation.train(method, instrumented);
        Path folder = folder();
        List<Path> profiles = FileTrees.names(folder).stream()
                .filter(name -> name.endsWith(clang ? ".profraw" : ".gcda"))
                .map(folder::resolve)
                .filter(file -> file.toFile().length() > 0)
                .toList();
        if (profiles.isEmpty()) {
            throw new MethodFailure(Verdict.UNRESOLVED, "the training run wrote no profile in " + Places.show(folder));
        } else if (!clang) {
            // Threads lose some of their counts.
            return List.of("-fprofile-use", "-fprofile-correction");
        }
        // The format changes with each release, so it must be this compiler's own tool.
        String merger = compilation
                .builder()
                .ask(BuildStep.words(compiler, "-print-prog-name=llvm-profdata"))
                .strip();
        Path merged = folder.resolve("merged.profdata");
        compilation.transform(BuildStep.words(merger, "merge", profiles), merged);
        return List.of("-fprofile-use=" + merged);
    }

    private Path folder() throws IOException {
        return compilation.file(method, "");
    }
}
