package dev.runline.compiler.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.cbackend.ModuleWriter;
import dev.runline.compiler.cbackend.UntranslatableException;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Output;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.llvm.StandardError;
import dev.runline.compiler.passes.Views;
import dev.runline.compiler.toolchain.Toolchain;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The C back end as a tool: {@code llc -march=c}, and {@code cbe}, which is the same under a name that a user's own llc
 * does not hide.
 */
final class CCodeGenerator implements EmbeddedTool {
    /** The status for a module that may well be valid, but that the back end cannot read or translate. */
    static final int REFUSED = 3;

    private static final String CHOICE = "-march=c";
    private static final Pattern VALUE_FOLLOWS = Pattern.compile("--?(march|mtriple|relocation-model)");

    /** llc's options that leave the C as it is. */
    private static final Pattern IGNORED = Pattern.compile("-O=?[0-3]|-relocation-model=.+|-filetype=asm");

    private static final String TRIPLE = "-mtriple=";
    private static final String USAGE = " [INPUT] [-o OUTPUT] [-mtriple=TRIPLE]";

    private final String name;

    CCodeGenerator(String name) {
        this.name = name;
    }

    @Override
    public boolean accepts(List<String> arguments) {
        return !name.equals("llc") || joined(arguments).contains(CHOICE);
    }

    @Override
    public int run(List<String> arguments) {
        List<String> plain = new ArrayList<>();
        String triple = "";
        String usage = "usage: " + (name.equals("llc") ? "llc " + CHOICE : name) + USAGE;
        for (String word : joined(arguments)) {
            boolean output = word.matches("-o(=.*)?")
                    || (!plain.isEmpty() && plain.get(plain.size() - 1).equals("-o"));
            if (output || word.equals("-") || !word.startsWith("-")) {
                plain.add(word);
            } else if (word.startsWith(TRIPLE)) {
                triple = word.substring(TRIPLE.length());
            } else if (word.equals("-help") || word.equals("-h")) {
                System.out.println(usage + "\nTranslates LLVM IR, as text or bitcode, into C.");
                System.out.flush();
                return 0;
            } else if (!word.equals(CHOICE) && !IGNORED.matcher(word).matches()) {
                return fail(1, "the C back end has no option '" + word + "'; " + usage);
            }
        }
        PlainCommand command = PlainCommand.parse(plain, Set.of()).orElse(null);
        if (command == null || command.inputs().size() > 1) {
            return fail(1, "the C back end takes one input and one output; " + usage);
        }
        Llvm.load();
        try (IrContext context = new IrContext()) {
            return translate(command, triple, context);
        } finally {
            Output.flushStandardStreams();
        }
    }

    private int translate(PlainCommand command, String triple, IrContext context) {
        Source source;
        try {
            source = Source.read(command.input());
        } catch (LlvmException e) {
            return fail(1, "cannot read " + command.input() + ": " + e.text());
        }
        IrModule module;
        try {
            module = context.parseUnverified(source);
            module.stripDebugInfo();
            Optional<String> problems = module.problems();
            if (problems.isPresent()) {
                throw new LlvmException(source.name() + ": error: the module is not valid:\n" + problems.get());
            }
        } catch (LlvmException e) {
            return unreadable(source, e);
        }
        if (!triple.isEmpty()) {
            module.setTriple(triple);
        }
        String text;
        try (Module view = Views.of(module)) {
            text = ModuleWriter.translate(view);
        } catch (UntranslatableException e) {
            return fail(REFUSED, source.name() + ": the C back end cannot translate " + e.getMessage());
        }
        // Not NAME.c, which is likely to be the module's source.
        String file = command.outputOr(command.input().endsWith(".ll") ? ".ll" : ".bc", ".cbe.c");
        try (Output output = Output.open(file)) {
            output.writeBytes(text.getBytes(UTF_8));
            return output.finish();
        } catch (LlvmException e) {
            return fail(1, "cannot write " + file + ": " + e.text());
        }
    }

    private int unreadable(Source source, LlvmException problem) {
        String own = Toolchain.ofThisProcess().llvmVersion();
        Matcher version = Pattern.compile("(?:LLVM|clang version )((\\d{1,4})[\\d.]*)")
                .matcher(source.isBitcode() ? BitcodeOutline.producer(source) : source.latin1());
        if (version.find()
                && Integer.parseInt(version.group(2)) > Integer.parseInt(own.substring(0, own.indexOf('.')))) {
            int status = fail(
                    REFUSED,
                    source.name() + ": the C back end cannot translate IR that is too new: it is from LLVM "
                            + version.group(1) + ", and the embedded LLVM " + own + " cannot read it");
            problem.print("");
            return status;
        }
        problem.print(name + ": ");
        return 1;
    }

    private int fail(int status, String message) {
        StandardError.println(name + ": error: " + message);
        return status;
    }

    /** Gives each option one dash, and its value after an equals sign. */
    private static List<String> joined(List<String> arguments) {
        List<String> words = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            String word = arguments.get(i);
            boolean takesNext = VALUE_FOLLOWS.matcher(word).matches() && i + 1 < arguments.size();
            words.add((word.startsWith("--") ? word.substring(1) : word) + (takesNext ? "=" + arguments.get(++i) : ""));
        }
        return words;
    }
}
