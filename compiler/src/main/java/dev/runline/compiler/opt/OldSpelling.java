package dev.runline.compiler.opt;

import dev.runline.compiler.passes.SimplifyLibCalls;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Passes written as flags, as in {@code opt -instcombine -gvn}. */
final class OldSpelling {
    /** Any other pass works as a flag too, but takes LLVM to recognize, and so a worker of its own. */
    static final Set<String> UNCHANGED = OptionTable.names("""
            aa-eval adce aggressive-instcombine alignment-from-assumptions always-inline argpromotion attributor bdce \
            break-crit-edges called-value-propagation callsite-splitting consthoist constmerge \
            correlated-propagation dce deadargelim div-rem-pairs dot-callgraph dot-cfg dot-cfg-only dse early-cse \
            elim-avail-extern float2int forceattrs function-attrs globaldce globalopt gvn gvn-hoist gvn-sink indvars \
            inferattrs inline instcount instnamer instsimplify internalize ipsccp irce jump-threading lcssa lint \
            load-store-vectorizer loop-deletion loop-distribute loop-extract loop-idiom loop-instsimplify \
            loop-interchange loop-load-elim loop-reduce loop-rotate loop-simplify loop-simplifycfg loop-sink \
            loop-unroll loop-vectorize lower-expect mem2reg memcpyopt mergefunc mergereturn metarenamer mldst-motion \
            nary-reassociate newgvn partial-inliner partially-inline-libcalls reassociate reg2mem scalarizer sccp \
            separate-const-offset-from-gep simplifycfg sink slp-vectorizer slsr speculative-execution sroa strip \
            strip-dead-debug-info strip-dead-prototypes strip-debug-declare strip-nondebug structurizecfg \
            tailcallelim vector-combine verify callsites simplify-libcalls""");

    static final Map<String, String> CHANGED = new HashMap<>();

    static {
        rename("instcombine", SimplifyLibCalls.INSTCOMBINE);
        rename("constprop", "instsimplify");
        rename("ipconstprop", "ipsccp");
        rename("die", "dce");
        rename("scalarrepl scalarrepl-ssa", "sroa");
        rename("functionattrs", "function-attrs");
        rename("rpo-functionattrs", "rpo-function-attrs");
        rename("prune-eh", "function-attrs,simplifycfg");
        rename("early-cse-memssa", "early-cse<memssa>");
        rename("loweratomic", "lower-atomic");
        rename("lowerinvoke", "lower-invoke");
        rename("lowerswitch", "lower-switch");
        rename("loop-extract-single", "loop-extract<single>");
        rename("dwarfehprepare", "dwarf-eh-prepare");
        rename("winehprepare", "win-eh-prepare");
        rename("codegenprepare", "require<profile-summary>,codegenprepare");
        rename("licm", "function(loop-mssa(licm))");
        rename("lnicm", "function(loop-mssa(lnicm))");
        rename("simple-loop-unswitch", "function(loop-mssa(simple-loop-unswitch))");
        rename("loop-unswitch", "function(loop-mssa(simple-loop-unswitch<nontrivial>))");
        rename("print-module", "print");
        rename("print-function", "function(print)");
        rename("std-compile-opts", "default<O3>");
        rename("std-link-opts", "lto<O3>");
        rename("globalsmodref-aa globals-aa", "require<globals-aa>");
        rename("basiccg", "require<callgraph>");
        rename("basicaa basic-aa", "function(require<basic-aa>)");
        rename("scoped-noalias scoped-noalias-aa", "function(require<scoped-noalias-aa>)");
        for (String analysis : OptionTable.names("""
                block-freq branch-prob da domfrontier domtree lazy-value-info loops memdep memoryssa postdomtree \
                regions scalar-evolution scev-aa tbaa""")) {
            rename(analysis, "function(require<" + analysis + ">)");
        }
        rename("targetlibinfo", "function(require<target-lib-info>)");
    }

    private OldSpelling() {}

    static boolean knows(String name) {
        return UNCHANGED.contains(name) || CHANGED.containsKey(name);
    }

    /** Each pass runs over the whole module before the next, so passes of all levels mix in any order. */
    static String pipeline(List<String> names) {
        StringJoiner passes = new StringJoiner(",", "module(", ")");
        for (String name : names) {
            passes.add(CHANGED.getOrDefault(name, name));
        }
        return passes.toString();
    }

    /** The default stack has every alias analysis that the old flags could add, but for one. */
    static String aliasAnalyses(List<String> names) {
        return names.contains("scev-aa") ? "basic-aa,scoped-noalias-aa,tbaa,globals-aa,scev-aa" : "default";
    }

    private static void rename(String oldNames, String pipeline) {
        for (String name : OptionTable.names(oldNames)) {
            CHANGED.put(name, pipeline);
        }
    }
}
