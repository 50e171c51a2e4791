package dev.runline.cli.check;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.cli.options.LitFlags;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.console.Terminal;
import dev.runline.harness.lint.Finding;
import dev.runline.harness.lint.Linter;
import dev.runline.harness.suite.Diagnostics;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.suite.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline lint}. */
@Command(
        name = "lint",
        description =
                "Find directives that can never fire: misspelt checks, unused prefixes, unknown features and substitutions.",
        footer = {"", "Example:", "  runline lint test/Transforms"})
public final class LintCommand implements Subcommand {
    @Parameters(paramLabel = "PATH", description = "Test files or folders, in a suite or not (default: test).")
    List<Path> paths = new ArrayList<>();

    @Mixin
    LitFlags lit = new LitFlags();

    @Option(names = "--out", paramLabel = "DIR", description = "Where scratch files go (default: runline-out).")
    Path out = Path.of("runline-out");

    @Override
    public int run() {
        var diagnostics =
                new Diagnostics(message -> System.err.println("runline: " + message), Diagnostics.Level.WARNING);
        var workspace =
                new Workspace(out, Overrides.NONE, List.of(), () -> Optional.of(new BundledCompiler()), diagnostics);
        List<Finding> findings =
                Linter.lint(paths.isEmpty() ? List.of(Path.of("test")) : paths, workspace, lit.options());
        Terminal.standard()
                .print(findings.stream().map(finding -> finding.text() + "\n").collect(Collectors.joining()));
        return diagnostics.errors() > 0 ? TROUBLE : findings.isEmpty() ? OK : FAILED;
    }
}
