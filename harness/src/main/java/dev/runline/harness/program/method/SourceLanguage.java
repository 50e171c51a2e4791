package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;

/** How a program's language departs from the way of C, which is what these defaults describe. */
interface SourceLanguage {
    SourceLanguage C = new SourceLanguage() {};

    static SourceLanguage of(Program.Build build) {
        return build.has(Language.KALEIDOSCOPE)
                ? new Kaleidoscope()
                : build.has(Language.LLVM) ? new LlvmIr() : build.has(Language.FORTRAN) ? new Fortran() : C;
    }

    /** Leaves the work to the method, does it in the language's own way, or refuses the method. */
    default BuiltProgram build(Method method, Compilation compilation) throws IOException, MethodFailure {
        return method.build(compilation);
    }

    /** The sources and libraries that compilers are given. */
    default Program.Build translate(Compilation compilation) throws IOException, MethodFailure {
        return compilation.program().build();
    }

    /** One module for all sources, before any optimization. */
    default Compilation.Stage bitcode(Compilation compilation) throws IOException, MethodFailure {
        return compilation.compileWithClang();
    }

    /** Whether the language's library has the {@code main}, and calls the program. */
    default boolean startsInLibrary(Compilation compilation) throws IOException, MethodFailure {
        return false;
    }

    static MethodFailure notCompiledBy(DriverMethod method) {
        return new MethodFailure(
                Verdict.UNSUPPORTED,
                String.join(" ", method.cc().isEmpty() ? method.cxx() : method.cc())
                        + " does not compile this language");
    }

    /** LLVM's assembly or bitcode, perhaps among sources in C. */
    record LlvmIr() implements SourceLanguage {
        @Override
        public BuiltProgram build(Method method, Compilation compilation) throws IOException, MethodFailure {
            if (method instanceof DriverMethod driver
                    && (driver.name().equals(Method.NATIVE)
                            || !compilation
                                    .tools()
                                    .queries()
                                    .target(driver.command(false, compilation.tools()))
                                    .isClang())) {
                throw notCompiledBy(driver);
            }
            return method.build(compilation);
        }
    }
}
