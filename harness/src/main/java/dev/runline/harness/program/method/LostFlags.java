package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.CompilerQueries;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.CompilerFlags;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Asks the compilers which of the user's flags would get lost between clang's front end and the native compiler's link. */
final class LostFlags {
    /** Has a little of what code generators treat differently: loops, calls, a jump table, and data of each kind. */
    private static final String SOURCE = """
            int zero = 0, one = 1, call(const char *, int *);
            _Thread_local int own;
            double sum(double *a, double *b, int n) {
              double s = 0;
              for (int i = 0; i < n; i++) s += a[i] = a[i] * b[i] + one;
              return s;
            }
            int twin1(int n) { return call("twin", &zero) * n + own; }
            int twin2(int n) { return call("twin", &zero) * n + own; }
            int choose(int n) {
              int local[32];
              switch (n) {
              case 0: return call("a", local);
              case 1: return call("b", &one) + 1;
              case 2: return call("c", &own) * 3;
              case 3: return call("d", &zero) - 5;
              case 4: while (call("e", local)) zero++;
              }
              return n;
            }
            """;

    private LostFlags() {}

    /** The first flag that changes clang's object and not its front end's bitcode, and is not among those carried over. */
    static Optional<String> afterFrontEnd(Toolset tools, Predicate<String> carriedOver) {
        return CompilerFlags.grouped(tools.options().flags().compile()).stream()
                .filter(flag ->
                        flag.get(0).matches("-[fm].*|-Wa,.*|-X(assembler|clang)") && !carriedOver.test(flag.get(0)))
                .filter(flag -> changes(tools, List.of(), flag)
                        && !changes(tools, List.of("-emit-llvm", "-Xclang", "-disable-llvm-passes"), flag))
                .map(flag -> String.join(" ", flag))
                .findFirst();
    }

    /** The first flag that is meant for the link, and that the compiler which links does not know. */
    static Optional<String> inLink(Toolset tools) {
        BuildOptions.Flags flags = tools.options().flags();
        List<String> linking = BuildStep.words(
                CompilerFlags.without(flags.compile(), "(?!-fuse-ld=|-static-|-shared-|-nostdlib).*"), flags.link());
        String driver = tools.system().cc();
        return tools.queries().rejected(List.of(driver), linking).stream()
                .filter(unused -> tools.queries().find(driver).isPresent())
                .map(flag -> String.join(" ", flag) + ", as it links with " + driver)
                .findFirst();
    }

    /** To make the compiler fail is a change too. */
    private static boolean changes(Toolset tools, List<String> stage, List<String> flag) {
        List<String> plain = CompilerQueries.portable(
                BuildStep.words(tools.frontEnd().cc(), "-fPIE", tools.frontEnd().flags(), stage, "-g0"));
        return !tools.queries()
                .output(BuildStep.words(plain, flag), SOURCE)
                .equals(tools.queries().output(plain, SOURCE));
    }
}
