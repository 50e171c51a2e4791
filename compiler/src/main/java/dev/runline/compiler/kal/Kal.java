package dev.runline.compiler.kal;

import dev.runline.compiler.kal.check.Program;
import dev.runline.compiler.kal.codegen.ModuleEmitter;
import dev.runline.compiler.kal.codegen.ModuleEmitter.Purpose;
import dev.runline.compiler.kal.syntax.Expr;
import dev.runline.compiler.kal.syntax.Item;
import dev.runline.compiler.kal.syntax.Lines;
import dev.runline.compiler.kal.syntax.Parser;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.llvm.HelpText;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.StandardError;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The kal command. */
public final class Kal {
    private Kal() {}

    /** Runs one command on descriptors 0, 1 and 2, and returns its status. */
    public static int run(List<String> arguments) {
        try {
            Options options = Options.parse(arguments);
            if (options.action() == Options.Action.HELP) {
                HelpText.print(Kal.class);
                return 0;
            }
            Llvm.load();
            if (options.action() == Options.Action.VERSION) {
                Llvm.printVersion();
                return 0;
            }
            return open(options);
        } catch (CommandException e) {
            StandardError.println("kal: " + e.getMessage());
        } catch (SourceException e) {
            StandardError.println(String.valueOf(e.getMessage()));
        }
        return 1;
    }

    private static int open(Options options) throws CommandException, SourceException {
        // Descriptor 0 stays open for the worker's next command.
        try (InputStream file = options.input().equals("-") ? null : new FileInputStream(options.input());
                Backend backend = new Backend(options)) {
            Lines lines = new Lines(file == null ? new FileInputStream(FileDescriptor.in) : file);
            return options.action() == Options.Action.REPL
                    ? new Repl(backend, options, lines).run()
                    : compile(options, lines, backend);
        } catch (FileNotFoundException e) {
            throw new CommandException("cannot read " + e.getMessage());
        } catch (IOException e) {
            throw new CommandException("cannot read " + options.inputName() + " (" + e.getMessage() + ")");
        }
    }

    /** The whole file is checked before any of it runs. */
    private static int compile(Options options, Lines lines, Backend backend)
            throws IOException, SourceException, CommandException {
        Dialect dialect = options.isTyped() ? new TypedDialect(options, lines) : untyped(options, lines);
        return switch (options.action()) {
            case IR, OBJECT -> backend.write(dialect, options.action() == Options.Action.IR);
            case PROGRAM -> {
                backend.link(dialect);
                yield 0;
            }
            default -> backend.run(dialect);
        };
    }

    private static Dialect untyped(Options options, Lines lines) throws IOException, SourceException {
        Program program = new Program(false);
        Parser parser = new Parser(options.inputName(), lines, program.known(), unfinished -> {});
        List<Expr> expressions = new ArrayList<>();
        for (Optional<Item> item = parser.next(); item.isPresent(); item = parser.next()) {
            program.add(item.get()).ifPresent(expressions::add);
        }
        return options.action() == Options.Action.IR || options.action() == Options.Action.OBJECT
                ? Dialect.untyped(options, program.whole(expressions), Purpose.OBJECT)
                : Dialect.untyped(options, program.runnable(expressions, ModuleEmitter::provides), Purpose.PROGRAM);
    }
}
