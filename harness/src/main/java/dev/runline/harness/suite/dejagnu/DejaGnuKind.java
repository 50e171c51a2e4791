package dev.runline.harness.suite.dejagnu;

import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.SuiteKind;
import dev.runline.harness.suite.SuiteReport;
import dev.runline.harness.suite.Workspace;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** LLVM's DejaGNU trees. A root holds the {@code site.exp}, or is the topmost folder with a {@code dg.exp}. */
public final class DejaGnuKind implements SuiteKind {
    private final Workspace workspace;
    private @Nullable SummaryFiles report;

    public DejaGnuKind(Workspace workspace) {
        this.workspace = workspace;
    }

    @Override
    public boolean isRoot(Path folder) {
        return folder.resolve(SiteFile.NAME).toFile().isFile();
    }

    @Override
    public boolean canBeRoot(Path folder) {
        return DejaGnuFolder.hasTests(folder);
    }

    @Override
    public Folder open(Path root) {
        DejaGnuFolder folder = DejaGnuFolder.root(workspace, root, variables(root));
        report = report != null ? report : new SummaryFiles(workspace.out(), folder.triple());
        return folder;
    }

    @Override
    public boolean getsEmbeddedUnasked(Path root, Path folder) {
        return variables(root).getOrDefault("llvmtoolsdir", "").isEmpty();
    }

    @Override
    public Optional<SuiteReport> report() {
        return Optional.ofNullable(report);
    }

    private Map<String, String> variables(Path root) {
        return isRoot(root) ? SiteFile.read(root.resolve(SiteFile.NAME)) : Map.of();
    }
}
