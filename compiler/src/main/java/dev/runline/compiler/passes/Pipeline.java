package dev.runline.compiler.passes;

import dev.runline.compiler.gc.UnsupportedIrException;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Pass;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Output;
import dev.runline.compiler.llvm.PassRunner;
import dev.runline.compiler.llvm.Remarks;
import dev.runline.compiler.llvm.StandardError;
import dev.runline.compiler.llvm.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs one command's passes, Java's and LLVM's, and keeps their figures. */
public final class Pipeline implements AutoCloseable {
    private static final Set<String> ADAPTORS = Set.of("", "module", "cgscc", "function", "loop", "loop-mssa");

    private final JavaPasses java;
    private final PassRunner runner;
    private final Instrumentation wanted;
    private final @Nullable Timings timings;
    private final Trace trace = Trace.begin();

    public Pipeline(JavaPasses java, PassRunner runner, Instrumentation wanted) {
        this.java = java;
        this.runner = runner;
        this.wanted = wanted;
        this.timings = wanted.time() ? new Timings() : null;
    }

    /** Takes the syntax of {@code -passes=}. Nothing runs if any of it is wrong. */
    public void run(IrModule module, String text) throws LlvmException {
        for (Stages.Stage stage : Stages.of(text, java, runner)) {
            if (stage.isJava()) {
                runJava(module, stage.text());
            } else if (wanted.statistics()) {
                runCounting(module, stage.text());
            } else {
                runner.run(module, stage.text());
            }
        }
    }

    /** The statistics and the times of Java passes, as far as they were asked for. */
    public String report() {
        return (timings == null ? "" : timings.report()) + (wanted.statistics() ? trace.statistics() : "");
    }

    @Override
    public void close() {
        trace.close();
    }

    /** The passes are not run one by one, since they would lose their analyses and -stats could change the output. */
    private void runCounting(IrModule module, String passes) throws LlvmException {
        Census before = Census.of(module);
        Remarks remarks = new Remarks(module, (pass, name) -> Trace.count(pass, "Number of '" + name + "' remarks", 1));
        try (remarks) {
            runner.run(module, passes);
        }
        List<String> names = new ArrayList<>(Stages.names(passes));
        names.removeIf(name -> ADAPTORS.contains(name) || name.startsWith("require<"));
        String only = names.size() == 1 ? names.get(0) : "pipeline";
        int options = only.startsWith("default<") ? -1 : only.indexOf('<');
        Census.of(module).countChangesSince(before, options < 0 ? only : only.substring(0, options));
    }

    private void runJava(IrModule module, String name) throws LlvmException {
        Output.flushStandardStreams();
        if (wanted.log()) {
            StandardError.println("Running pass: " + name + " on [module]");
        }
        dump(module, "Before", name, wanted.printBefore());
        trace.setDebugging(wanted.debug().has(name));
        Optional<Pass> pass = java.named(name, wanted);
        if (pass.isPresent()) {
            call(module, name, pass.get());
        } else {
            SimplifyLibCalls.run(module, runner);
        }
        dump(module, "After", name, wanted.printAfter());
        if (wanted.verify() && !module.verifyAloud()) {
            throw new PassFailure("opt: the pass '" + name + "' left the module broken");
        }
    }

    private void call(IrModule module, String name, Pass pass) throws LlvmException {
        Timings.Times start = timings == null ? null : timings.now();
        try (Module view = Views.of(module)) {
            pass.run(view);
        } catch (UnsupportedIrException refusal) {
            throw new LlvmException(name + ": " + refusal.getMessage());
        } catch (Throwable failure) {
            throw new PassFailure("opt: the pass '" + name + "' failed", failure);
        } finally {
            System.out.flush();
            System.err.flush();
        }
        if (timings != null && start != null) {
            timings.add(name, start);
        }
    }

    private static void dump(IrModule module, String when, String pass, Instrumentation.Selection selection) {
        if (selection.has(pass)) {
            StandardError.println("; *** IR Dump " + when + " " + pass + " on [module] ***");
            module.dump();
        }
    }
}
