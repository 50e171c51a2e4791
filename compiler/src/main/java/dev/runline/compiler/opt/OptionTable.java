package dev.runline.compiler.opt;

import java.util.List;
import java.util.Set;

/** What is known about opt's options without LLVM. */
final class OptionTable {
    private static final Set<String> OWN_SWITCHES = names("""
            S f O0 O1 O2 O3 Os Oz disable-output disable-verify verify-each debug-pass-manager strip-debug \
            strip-named-metadata disable-loop-unrolling discard-value-names disable-debug-info-type-map module-hash \
            preserve-bc-uselistorder preserve-ll-uselistorder enable-debugify pass-remarks-with-hotness print-passes \
            debug print-pass-api print-liveset clobber-non-live \
            try-experimental-debuginfo-iterators version h help help-hidden help-list help-list-hidden""");

    private static final Set<String> OWN_VALUED = names("""
            o p passes aa-pipeline mtriple mcpu mattr data-layout target-abi relocation-model code-model \
            codegen-opt-level debug-only load-pass-plugin debug-pass pass-remarks-hotness-threshold""");

    /** Options that only the real opt's main program can honour, though LLVM itself would accept some of them. */
    private static final Set<String> UNSUPPORTED = names("""
            bugpoint-enable-legacy-pm cs-profilegen-file cspgo-kind debug-info-for-profiling debugify-each \
            debugify-export disable-builtin disable-pipeline-verification disable-simplify-libcalls \
            disable-upgrade-debug-info experimental-debuginfo-iterators load \
            load-bitcode-into-experimental-debuginfo-iterators stats-json memory-profile-file module-summary \
            pass-remarks-filter pass-remarks-format pass-remarks-output pgo-cold-func-opt pgo-kind \
            preserve-input-debuginfo-format print-all-options print-options print-pipeline-passes profile-file \
            profile-remapping-file pseudo-probe-for-profiling run-twice thin-link-bitcode-file thinlto-bc \
            thinlto-split-lto-unit time-trace time-trace-file time-trace-granularity unified-lto \
            verify-debuginfo-preserve verify-di-preserve-export verify-each-debuginfo-preserve \
            write-experimental-debuginfo write-experimental-debuginfo-iterators-to-bitcode""");

    /** The code generator's flags that LLVM would accept, but that the C API cannot pass on to a target machine. */
    private static final Set<String> MACHINE_FLAGS = names("""
            addrsig align-loops basic-block-address-map basic-block-sections data-sections debug-entry-values \
            debugger-tune emit-call-site-info emulated-tls enable-jmc-instrument enable-no-trapping-fp-math \
            enable-sign-dependent-rounding-fp-math enable-tlsdesc exception-model filetype float-abi \
            force-dwarf-frame-section fp-contract function-sections ignore-xcoff-visibility large-data-threshold \
            march meabi mxcoff-roptr no-integrated-as nozero-initialized-in-bss separate-named-sections \
            split-machine-functions stack-size-section stack-symbol-ordering strict-dwarf swift-async-fp tailcallopt \
            thread-model tls-size unique-basic-block-section-names unique-section-names use-ctors vec-extabi \
            xcoff-traceback-table xray-function-index""");

    /** The code generator's flags that reach the passes as attributes of functions. */
    private static final Set<String> ATTRIBUTE_FLAGS = names("""
            denormal-fp-math denormal-fp-math-f32 disable-tail-calls enable-approx-func-fp-math \
            enable-no-infs-fp-math enable-no-nans-fp-math enable-no-signed-zeros-fp-math enable-unsafe-fp-math \
            frame-pointer stackrealign trap-func""");

    /** LLVM's options that are plain values, read afresh by each pass, so that a reset undoes them. */
    static final Set<String> RESETTABLE_SWITCHES = names("""
            allow-unroll-and-jam attributor-annotate-decl-cs attributor-manifest-internal earlycse-debug-hash \
            enable-dse-partial-store-merging enable-epilogue-vectorization enable-interleaved-mem-accesses \
            enable-load-pre enable-masked-interleaved-mem-accesses enable-pre enable-vplan-native-path \
            force-widen-divrem-via-safe-divisor hoist-common-insts indvars-predicate-loops ir-outlining-no-cost \
            keep-loops prefer-inloop-reductions print-after-all print-all-alias-modref-info print-before-all \
            print-module-scope scalar-evolution-classify-expressions simplifycfg-require-and-preserve-domtree \
            sink-common-insts slp-vectorize-hor slp-vectorize-hor-store switch-to-lookup unroll-allow-partial \
            unroll-runtime unroll-runtime-epilog unroll-runtime-multi-exit vectorizer-maximize-bandwidth \
            verify-analysis-invalidation verify-dom-info verify-loop-info verify-loop-lcssa verify-memoryssa \
            verify-scev""");

    static final Set<String> RESETTABLE_VALUED = names("""
            bonus-inst-threshold cache-line-size cost-kind force-target-instruction-cost force-vector-interleave \
            force-vector-width inline-threshold inlinehint-threshold jump-threading-threshold \
            phi-node-folding-threshold prefer-predicate-over-epilogue replexitval rotation-max-header-size \
            scalable-vectorization slp-threshold unroll-count unroll-max-iteration-count-to-analyze \
            unroll-peel-count unroll-threshold vector-library""");

    /** An option with one of these in its name may count, time, number files or load data once per process. */
    private static final List<String> STATEFUL_WORDS = List.of(
            "bisect",
            "counter",
            "cutoff",
            "dot",
            "dump",
            "print",
            "profile",
            "stats",
            "time-",
            "timers",
            "track-",
            "view",
            "info-output");

    private OptionTable() {}

    static boolean isOwn(String name) {
        return OWN_SWITCHES.contains(name) || OWN_VALUED.contains(name);
    }

    static boolean isUnsupported(String name) {
        return UNSUPPORTED.contains(name)
                || MACHINE_FLAGS.contains(name)
                || name.startsWith("passes-ep-")
                || name.startsWith("polly");
    }

    static boolean isAttributeFlag(String name) {
        return ATTRIBUTE_FLAGS.contains(name);
    }

    static boolean isResettable(String name) {
        return RESETTABLE_SWITCHES.contains(name) || RESETTABLE_VALUED.contains(name);
    }

    /** Whether the option leaves nothing behind in the process. Of such an option we also know the syntax. */
    static boolean isShareable(String name) {
        return isOwn(name) || isResettable(name) || isUnsupported(name) || OldSpelling.knows(name);
    }

    static boolean takesValue(String shareable) {
        return OWN_VALUED.contains(shareable) || RESETTABLE_VALUED.contains(shareable);
    }

    static boolean isStateful(String name) {
        for (String word : STATEFUL_WORDS) {
            if (name.contains(word)) {
                return true;
            }
        }
        return false;
    }

    static Set<String> names(String text) {
        return Set.of(text.split(" "));
    }
}
