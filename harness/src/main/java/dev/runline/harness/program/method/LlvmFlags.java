package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.CompilerFlags;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The bitcode methods take only the front end from clang. This carries its flags over to the tools that do the rest, and
 * knows those that cannot be carried over.
 */
public final class LlvmFlags {
    /** These ask for passes that only clang adds, for settings of its code generator, or for its own way of linking. */
    private static final String ONLY_IN_CLANG = String.join(
            "|",
            "-fsanitize=.*(address|memory|thread|dataflow|memtag|cfi|(?<!array-)bounds|fuzzer|type|realtime|numerical|stack|scudo|token).*",
            "-fsanitize-coverage=.*",
            "-f(cs-)?profile-(instr-|sample-)?(generate|use)(=.*)?",
            "-f(auto-profile|memory-profile(-use)?|profile-arcs|test-coverage|coverage-mapping|(pseudo-probe|debug-info)-for-profiling)(=.*)?",
            "--?coverage",
            "-f(lto|fat-lto-objects|whole-program-vtables|virtual-function-elimination)(=.*)?",
            "-f(pass-plugin|basic-block-sections|veclib|save-optimization-record)(=.*)?",
            "-f(xray-instrument|order-file-instrumentation|no-integrated-as|split-machine-functions|emulated-tls|loop-interchange|experimental-loop-fusion)",
            "--?(rtlib|unwindlib|ld-path)=.*");

    private static final String FOR_THE_LINKER =
            "-static(-pie)?|-shared-libsan|-static-libsan|-(no-)?pie|-fuse-ld=.*|-Wl,(?!-rpath).*|-Xlinker|-s|-pg";

    private static final Map<String, String> FOR_THE_PASSES = Map.of(
            "-fenable-matrix", "-enable-matrix",
            "-fno-vectorize", "-vectorize-loops=false",
            "-fno-tree-vectorize", "-vectorize-loops=false",
            "-fno-slp-vectorize", "-vectorize-slp=false",
            "-fno-tree-slp-vectorize", "-vectorize-slp=false",
            // The front end has marked the loops; clang also keeps the vectorizer from unrolling them.
            "-fno-unroll-loops", "-interleave-loops=false");

    private static final Map<String, String> FOR_LLC =
            Map.of("-ffunction-sections", "-function-sections", "-fdata-sections", "-data-sections");

    private static final Map<String, String> REPORTS =
            Map.of("-ftime-report", "-time-passes", "-save-stats=obj", "-stats");

    private final Set<String> options = new LinkedHashSet<>();
    private final Set<String> llcOptions = new LinkedHashSet<>();

    /** Not for lli, which would print them amid the program's output. */
    private final Set<String> reports = new LinkedHashSet<>();

    private String level = "-O2";

    LlvmFlags(List<List<String>> flagsOfEachSource, boolean stats) {
        if (stats) {
            reports.add("-stats");
        }
        flagsOfEachSource.forEach(flags -> CompilerFlags.grouped(flags).forEach(this::add));
    }

    private void add(List<String> group) {
        String flag = group.get(0);
        if (flag.equals("-mllvm") && group.size() > 1) {
            String option = group.get(1).replaceFirst("^--", "-");
            (REPORTS.containsValue(option) ? reports : options).add(option);
        } else if (flag.matches("-O([0-3szg]?|fast)")) {
            level = flag.equals("-Ofast") ? "-O3" : flag.matches("-Og?") ? "-O1" : flag;
        } else if (flag.startsWith("-f")) {
            // The last of -fx and -fno-x counts.
            String opposite = flag.startsWith("-fno-") ? "-f" + flag.substring(5) : "-fno-" + flag.substring(2);
            options.remove(FOR_THE_PASSES.getOrDefault(opposite, ""));
            llcOptions.remove(FOR_LLC.getOrDefault(opposite, ""));
        }
        Optional.ofNullable(FOR_THE_PASSES.get(flag)).ifPresent(options::add);
        Optional.ofNullable(FOR_LLC.get(flag)).ifPresent(llcOptions::add);
        Optional.ofNullable(REPORTS.get(flag)).ifPresent(reports::add);
    }

    /** The first flag that would have no effect. */
    static Optional<String> lost(List<String> flags) {
        return CompilerFlags.first(flags, ONLY_IN_CLANG).filter(flag -> !flag.equals("-fveclib=none"));
    }

    /** The same for the command line's flags, which are also tried on the compiler, since no list has them all. */
    static Optional<String> lost(Toolset tools) {
        return lost(tools.options().flags().compile())
                .or(() -> LostFlags.afterFrontEnd(
                        tools,
                        flag -> flag.equals("-mllvm")
                                || Stream.of(FOR_THE_PASSES, FOR_LLC, REPORTS).anyMatch(map -> map.containsKey(flag))));
    }

    /** What a method that starts from the optimized bitcode makes of clang's flags for passes, a sentence for each. */
    public static List<String> translations(Method method, BuildOptions options) {
        boolean optimizes = method instanceof LlcMethod || method instanceof CbeMethod || method instanceof JitMethod;
        List<String> flags = options.flags().compile();
        Set<String> given = new LlvmFlags(List.of(flags), false).options;
        return flags.stream()
                .filter(flag -> optimizes && given.contains(FOR_THE_PASSES.getOrDefault(flag, "")))
                .map(flag -> flag + " reaches opt as " + FOR_THE_PASSES.get(flag))
                .toList();
    }

    static Optional<String> refusal(Toolset tools) {
        return refusalBeforeLink(tools).or(() -> LostFlags.inLink(tools));
    }

    private static Optional<String> refusalBeforeLink(Toolset tools) {
        BuildOptions options = tools.options();
        return options.mode().needingDriver().or(() -> lost(all(options))).or(() -> lost(tools));
    }

    /** lli links nothing, and is itself what runs. */
    static Optional<String> refusalInLli(Toolset tools) {
        BuildOptions options = tools.options();
        return refusalBeforeLink(tools)
                .or(() -> CompilerFlags.first(all(options), FOR_THE_LINKER))
                .or(() -> options.under().isEmpty() ? Optional.empty() : Optional.of("--run-under"));
    }

    private static List<String> all(BuildOptions options) {
        return BuildStep.words(options.flags().compile(), options.flags().link());
    }

    /** The user's own flags replace the level if they name one, or name passes. */
    List<String> forOpt(List<String> own) {
        boolean chosen = own.stream().anyMatch(flag -> flag.matches("-O.|--?passes(=.*)?"));
        return BuildStep.words(chosen ? List.of() : level, List.copyOf(options), List.copyOf(reports), own);
    }

    List<String> forLlc(List<String> own) {
        return BuildStep.words(List.copyOf(llcOptions), List.copyOf(reports), forCodeGenerator(own));
    }

    List<String> forCodeGenerator(List<String> own) {
        boolean chosen = own.stream().anyMatch(flag -> flag.matches("-O=?\\d"));
        return BuildStep.words(chosen ? List.of() : level.matches("-O[sz]") ? "-O2" : level, List.copyOf(options), own);
    }
}
