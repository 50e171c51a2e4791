package dev.runline.cli.check;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.cli.options.LitFlags;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.fragment.lint.Finding;
import dev.runline.harness.fragment.lint.Linter;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.Discovery;
import dev.runline.harness.suite.discovery.LintTargets;
import dev.runline.harness.support.text.Diagnostics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
    public int run(RunlineInvocation invocation) {
        Workspace workspace =
                BundledCompiler.workspace(invocation, out, Overrides.NONE, List.of(), Diagnostics.Level.WARNING);
        Diagnostics diagnostics = workspace.diagnostics();
        List<Finding> findings;
        try (var discovery = new Discovery(workspace, lit.options())) {
            var targets = LintTargets.find(paths.isEmpty() ? List.of(Path.of("test")) : paths, discovery, invocation);
            findings = Linter.lint(targets.inSuites(), targets.loose(), invocation.environment(), diagnostics);
        }
        invocation
                .out()
                .print(findings.stream().map(finding -> finding.text() + "\n").collect(Collectors.joining()));
        return diagnostics.errors() > 0 ? TROUBLE : findings.isEmpty() ? OK : FAILED;
    }
}
