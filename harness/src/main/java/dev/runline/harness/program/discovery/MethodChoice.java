package dev.runline.harness.program.discovery;

import dev.runline.harness.program.build.CompilerQueries;
import dev.runline.harness.program.method.DriverMethod;
import dev.runline.harness.program.method.LlvmFlags;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.MethodSettings;
import dev.runline.harness.program.settings.ProgramChoices;
import dev.runline.harness.program.settings.ProgramSettings;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.ShellQuoting;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Decides which methods build a program, and refuses those that would pass over one of the user's flags. */
final class MethodChoice {
    private final Workspace workspace;
    private final ProgramChoices choices;
    private final CompilerQueries.Answers answers = new CompilerQueries.Answers();
    private final Set<String> warned = new HashSet<>();

    MethodChoice(Workspace workspace, ProgramChoices choices) {
        this.workspace = workspace;
        this.choices = choices;
    }

    MethodSettings known(ProgramFolder folder) {
        return new MethodSettings(
                folder.settings(), choices.tools(), workspace.invocation().environment(), answers);
    }

    /** Asks the compiler that the folder's programs are there to test. */
    CompilerProbe probe(ProgramFolder folder) {
        MethodSettings known = known(folder);
        var settings = new ProgramSettings(folder.settings(), Program.unsupported(folder.path(), ""), choices);
        return new CompilerProbe(
                known,
                tested(named(settings.methods(known), known), known),
                workspace.invocation().environment());
    }

    /** The user's own compiler before LLVM's tools, and those before {@code native}, which is there to judge the others. */
    static Method tested(List<Method> methods, MethodSettings known) {
        return methods.stream()
                .min(Comparator.comparingInt(
                        method -> method.name().equals(Method.NATIVE) ? 2 : method instanceof DriverMethod ? 0 : 1))
                .orElse(known.named(Method.LLC).orElseThrow());
    }

    /** One that was chosen by name, or the last one under test, stops the run. Any other is left out with a warning. */
    List<Method> methods(List<String> wanted, MethodSettings known) {
        List<Method> all = named(wanted, known);
        List<Method> able =
                all.stream().filter(method -> known.refusal(method).isEmpty()).toList();
        boolean othersLeft = able.stream().anyMatch(method -> !method.name().equals(Method.NATIVE));
        for (Method method : all) {
            known.refusal(method).ifPresent(flag -> {
                String name = method.name();
                String cause = "the method " + name + " cannot honour " + flag;
                if (!othersLeft
                        || choices.methods().isPresent()
                        || choices.added().contains(name)) {
                    throw new BadInputException(
                            cause
                                    + (method instanceof DriverMethod
                                            ? ", which is clang's"
                                            : "; choose other methods, or give a compiler the whole build, as with --cc clang"));
                } else if (warned.add(cause)) {
                    workspace.diagnostics().warning(cause + ", so it is left out");
                }
            });
        }
        able.stream()
                .flatMap(
                        method -> LlvmFlags.translations(method, choices.tools().options()).stream())
                .filter(warned::add)
                .forEach(workspace.diagnostics()::note);
        requireStatus(known);
        return able;
    }

    /** A program that checks itself would otherwise pass whatever it found. */
    private void requireStatus(MethodSettings known) {
        BuildOptions options = choices.tools().options();
        if (!options.under().isEmpty()
                && !options.compileOnly()
                && known.toolset().queries().hidesFailure(options.under())) {
            throw new BadInputException(
                    "--run-under: '" + ShellQuoting.join(options.under())
                            + "' succeeds even for the program 'false', so it would hide failures; it must exit with the program's status");
        }
    }

    private List<Method> named(List<String> wanted, MethodSettings known) {
        return wanted.stream()
                .distinct()
                .filter(name -> !choices.skipped().contains(name))
                .flatMap(name -> known.named(name).stream())
                .toList();
    }
}
