package dev.runline.compiler.opt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.llvm.GlobalOptions;
import dev.runline.compiler.llvm.HelpText;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Output;
import dev.runline.compiler.llvm.PassRunner;
import dev.runline.compiler.llvm.StandardError;
import dev.runline.compiler.passes.JavaPasses;
import java.util.List;

/** The opt command. */
public final class Opt {
    private Opt() {}

    /** Runs one command on descriptors 0, 1 and 2, and returns its status. */
    public static int run(List<String> arguments) {
        Llvm.load();
        CommandLine line = CommandLine.split(arguments, new RegisteredSyntax());
        if (!line.stateKey().equals(stateKey(arguments))) {
            // The key was guessed wrong, so other commands that have it may mean other options.
            ProcessOptions.spend();
        }
        try (JavaPasses java = new JavaPasses()) {
            return run(new Request(line, java));
        } catch (UsageException e) {
            StandardError.println(String.valueOf(e.getMessage()));
            return 1;
        } catch (LlvmException e) {
            e.print("opt: ");
            return 1;
        } finally {
            Output.flushStandardStreams();
        }
    }

    /** The options of this command that would stay set in its process. Does not load LLVM. */
    public static String stateKey(List<String> arguments) {
        return CommandLine.split(arguments, new CommandLine.GuessedSyntax()).stateKey();
    }

    /** Whether another command of the same key would behave here as in a new process. */
    public static boolean reusable() {
        return !ProcessOptions.isSpent();
    }

    private static int run(Request request) throws UsageException, LlvmException {
        try {
            if (!ProcessOptions.apply(request.llvmFlags)) {
                return 1;
            }
            if (request.has("help")) {
                HelpText.print(Opt.class);
            } else if (request.has("version")) {
                Llvm.printVersion();
            } else if (request.has("print-pass-api")) {
                System.out.writeBytes((JavaPasses.apiClassPath() + "\n").getBytes(UTF_8));
                System.out.flush();
            } else if (request.has("print-passes")) {
                PassRunner.printNames();
                Output.flushStandardStreams();
                System.out.print("Java passes:\n  " + String.join("\n  ", request.java.names()) + "\n");
                System.out.flush();
            } else {
                return new Optimization(request).run();
            }
            return 0;
        } finally {
            ProcessOptions.reset(request.llvmFlags);
        }
    }

    private static final class RegisteredSyntax implements CommandLine.Syntax {
        @Override
        public boolean takesValue(String name, String next) {
            return GlobalOptions.get().takesValue(name);
        }
    }
}
