package dev.runline.compiler.kal;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.Jit;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Output;
import dev.runline.compiler.llvm.PassRunner;
import dev.runline.compiler.llvm.TargetMachine;
import java.util.Optional;

/** Takes checked programs through LLVM, to IR text or to machine code for this machine. */
final class Backend implements AutoCloseable {
    private final Options options;
    private final TargetMachine machine;

    Backend(Options options) {
        this.options = options;
        // For the architecture's plainest processor, so that the JIT and a program compute alike everywhere.
        int positionIndependent = TargetMachine.RELOCATION_MODELS.indexOf("pic");
        this.machine = TargetMachine.create(
                        TargetMachine.defaultTriple(),
                        new TargetMachine.Settings("", "", "", options.level(), positionIndependent, 0))
                .orElseThrow();
    }

    /** Returns the status of the command. */
    int write(Dialect dialect, boolean text) throws CommandException {
        try (IrContext context = new IrContext()) {
            IrModule module = compile(context, dialect);
            try (Output output = open()) {
                if (text) {
                    output.writeText(module, false);
                } else if (output.isTerminal()) {
                    throw new CommandException("an object file cannot go to a terminal");
                } else {
                    output.writeBytes(object(module));
                }
                return output.finish();
            }
        } catch (LlvmException e) {
            throw bug(e);
        }
    }

    /** Returns what main returned. */
    int run(Dialect dialect) {
        try {
            return Jit.runMain(object(dialect), StartMark::write);
        } catch (LlvmException e) {
            throw bug(e);
        }
    }

    void link(Dialect dialect) throws CommandException {
        try {
            ProgramLinker.link(object(dialect), options.output());
        } catch (LlvmException e) {
            throw bug(e);
        }
    }

    @Override
    public void close() {
        machine.close();
    }

    private byte[] object(Dialect dialect) throws LlvmException {
        try (IrContext context = new IrContext()) {
            return object(compile(context, dialect));
        }
    }

    private byte[] object(IrModule module) throws LlvmException {
        byte[] object = machine.emitObject(module);
        StackMapSection.makeWritable(object);
        return object;
    }

    private IrModule compile(IrContext context, Dialect dialect) throws LlvmException {
        IrModule module = dialect.emit(context, machine.dataLayout());
        module.setTriple(TargetMachine.defaultTriple());
        Optional<String> problems = module.problems();
        if (problems.isPresent()) {
            throw new LlvmException(problems.get());
        }
        if (options.level() > 0) {
            new PassRunner(machine, PassRunner.PLAIN).run(module, dialect.pipeline(options.level()));
        }
        dialect.finish(context, module);
        return module;
    }

    private Output open() throws CommandException {
        try {
            return Output.open(options.output());
        } catch (LlvmException e) {
            throw new CommandException("cannot write " + options.output() + ": " + e.text());
        }
    }

    /** The checks leave LLVM nothing to refuse, so this must not look like an error in the user's program. */
    private static IllegalStateException bug(LlvmException e) {
        return new IllegalStateException("LLVM refused what kal made: " + e.text(), e);
    }
}
