package dev.runline.compiler.kal;

import dev.runline.compiler.gc.Statepoints;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.kal.syntax.Lines;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.kal.typed.check.TypeChecker;
import dev.runline.compiler.kal.typed.codegen.ProgramEmitter;
import dev.runline.compiler.kal.typed.model.TypedProgram;
import dev.runline.compiler.kal.typed.syntax.FileParser;
import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.llvm.TargetMachine;
import dev.runline.compiler.passes.Views;
import java.io.IOException;

/** Takes a typed program through the optimizer, the statepoints pass, and the link with its runtime. */
final class TypedDialect implements Dialect {
    /** With this in the data layout, the optimizer never turns a reference into an integer. */
    private static final String NON_INTEGRAL = "-ni:" + Statepoints.ADDRESS_SPACE;

    /**
     * Splits off the rounds of a loop in which no index can be out of range, so that they can be vectorized. That is not
     * among LLVM's default passes, and must come before they rewrite the comparisons.
     */
    private static final String RANGE_CHECKS =
            "cgscc(inline,function(sroa,early-cse,simplifycfg,instcombine<no-verify-fixpoint>)),"
                    + "function(loop-mssa(loop-rotate),gvn,simplifycfg,instcombine<no-verify-fixpoint>,loop-mssa(licm),irce)";

    private final Options options;
    private final TypedProgram program;
    private final Source runtime;

    TypedDialect(Options options, Lines lines) throws IOException, SourceException, CommandException {
        this.options = options;
        this.program = TypeChecker.check(options.inputName(), FileParser.parse(options.inputName(), lines));
        if (!TargetMachine.defaultTriple().startsWith("x86_64")) {
            throw new CommandException("the collector of typed programs reads only the stacks of x86-64");
        }
        try {
            this.runtime = RuntimeBitcode.load();
        } catch (IOException e) {
            throw new CommandException("cannot compile the runtime: " + e.getMessage());
        }
    }

    @Override
    public IrModule emit(IrContext context, String dataLayout) {
        IrModule module = context.createModule(options.inputName());
        module.setDataLayout(dataLayout + NON_INTEGRAL);
        try (Module view = Views.of(module)) {
            ProgramEmitter.emit(view, program, removesRangeChecks(), options.lineTables());
        }
        return module;
    }

    @Override
    public String pipeline(int level) {
        return (removesRangeChecks() ? RANGE_CHECKS + "," : "") + Dialect.super.pipeline(level);
    }

    /** The runtime comes last, so that the optimizer never sees how an allocation is made, or that it frees. */
    @Override
    public void finish(IrContext context, IrModule module) throws LlvmException {
        try (Module view = Views.of(module)) {
            new Statepoints(options.printLiveSets(), options.clobber()).run(view);
        }
        module.setDataLayout(module.dataLayout().replace(NON_INTEGRAL, ""));
        if (!module.link(context.parse(runtime))) {
            throw new LlvmException("the runtime does not link");
        }
        try (Module view = Views.of(module)) {
            for (Function function : view) {
                if (!function.isDeclaration() && !function.name().equals("main")) {
                    function.makeInternal();
                }
            }
        }
    }

    private boolean removesRangeChecks() {
        return options.level() > 1;
    }
}
