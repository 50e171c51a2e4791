package dev.runline.compiler.kal;

import dev.runline.compiler.kal.check.Program;
import dev.runline.compiler.kal.check.Unit;
import dev.runline.compiler.kal.codegen.ModuleEmitter;
import dev.runline.compiler.kal.codegen.ModuleEmitter.Purpose;
import dev.runline.compiler.kal.syntax.Expr;
import dev.runline.compiler.kal.syntax.Item;
import dev.runline.compiler.kal.syntax.Lines;
import dev.runline.compiler.kal.syntax.Parser;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.StandardError;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Reads, evaluates and prints. Each expression is compiled together with the functions that it reaches as they are
 * then, so every caller sees a redefinition.
 */
final class Repl {
    private final Program program = new Program(true);
    private final boolean interactive = Llvm.readsFromTerminal();
    private final Options options;
    private final Backend backend;
    private final Parser parser;
    private boolean failed;

    Repl(Backend backend, Options options, Lines input) {
        this.options = options;
        this.backend = backend;
        this.parser = new Parser(options.inputName(), input, program.known(), this::prompt);
    }

    /** Returns 1 after an error that no one was there to see. */
    int run() throws IOException {
        for (Optional<Item> item = read(); item.isPresent(); item = read()) {
            try {
                evaluate(item.get());
            } catch (SourceException e) {
                report(e);
            }
        }
        if (interactive) {
            StandardError.println("");
        }
        return failed && !interactive ? 1 : 0;
    }

    private Optional<Item> read() throws IOException {
        while (true) {
            try {
                return parser.next();
            } catch (SourceException e) {
                report(e);
                if (interactive) {
                    parser.skipLine();
                } else {
                    parser.skipItem();
                }
            }
        }
    }

    private void evaluate(Item item) throws SourceException {
        Optional<Expr> expression = program.add(item);
        if (expression.isPresent()) {
            Unit unit = program.runnable(List.of(expression.get()), ModuleEmitter::provides);
            if (backend.run(Dialect.untyped(options, unit, Purpose.INTERACTION)) != 0) {
                throw new SourceException(
                        expression.get().place(), "calls nest too deeply; does a recursion never end?");
            }
        }
    }

    private void report(SourceException error) {
        StandardError.println(String.valueOf(error.getMessage()));
        failed = true;
    }

    private void prompt(boolean unfinished) {
        if (interactive) {
            StandardError.print(unfinished ? "  ...> " : "ready> ", new byte[0], "");
        }
    }
}
