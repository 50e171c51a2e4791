package dev.runline.cli.tool;

import static java.util.Objects.requireNonNull;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.worker.ToolMain;
import dev.runline.harness.shell.builtin.Builtins;
import dev.runline.harness.shell.toolbox.ForkPolicy;
import dev.runline.harness.shell.toolbox.ToolSettings;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code runline tool}. */
@Command(
        name = "tool",
        description = "Run one embedded tool, such as opt, llc, clang or FileCheck. Without a name, list them.",
        footer = {"", "Example:", "  runline tool opt -passes=instcombine -S input.ll"})
public final class ToolCommand implements Subcommand {
    @Parameters(paramLabel = "NAME ARG", description = "The tool and its arguments, which are passed on untouched.")
    List<String> words;

    public ToolCommand(List<String> words) {
        this.words = words;
    }

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        if (words.isEmpty()) {
            invocation.out().println(String.join("\n", names(new BundledCompiler())));
            return OK;
        }
        String name = words.get(0);
        String helper = Builtins.HELPERS.get(name);
        if (helper != null) {
            return inThisProcess(helper);
        }
        var compiler = new BundledCompiler();
        if (compiler.hosted().containsKey(name) && !compiler.executables().contains(name)) {
            compiler.bin();
            System.setProperty(Cache.PROPERTY, Cache.root().toString());
            return inThisProcess(requireNonNull(compiler.hosted().get(name)).locator());
        } else if (!names(compiler).contains(name)) {
            throw new BadInputException("no tool named '" + name + "'"
                    + Spelling.nearest(name, names(compiler), 2)
                            .map(near -> "; did you mean '" + near + "'?")
                            .orElse("; 'runline tool' lists them"));
        }
        return spawn(compiler, invocation);
    }

    private static Set<String> names(BundledCompiler compiler) {
        var names = new TreeSet<>(compiler.executables());
        names.addAll(compiler.hosted().keySet());
        names.addAll(Builtins.HELPERS.keySet());
        names.addAll(List.of("not", "notcast"));
        return names;
    }

    private int inThisProcess(String locator) {
        return ToolMain.run(locator, words.subList(1, words.size()));
    }

    private int spawn(BundledCompiler compiler, RunlineInvocation invocation) throws IOException {
        var tools = new ToolSettings(
                invocation.environment(), List.of(), Map.of(), Optional.of(compiler), ForkPolicy.DEFAULT);
        Environment environment = Toolbox.of(tools, true).environment();
        var command = new ArrayList<>(words);
        command.set(
                0,
                environment
                        .which(words.get(0), invocation.directory())
                        .orElseThrow()
                        .toString());
        var builder = new ProcessBuilder(command).inheritIO();
        builder.environment().clear();
        builder.environment().putAll(environment.variables());
        Process process = builder.start();
        invocation.cancellation().onCancel(process::destroy);
        return process.onExit().join().exitValue();
    }
}
