package dev.runline.cli.embedded;

import dev.runline.compiler.tools.EmbeddedTool;
import dev.runline.compiler.tools.EmbeddedTools;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;

/** One of the embedded compiler's Java tools, as a worker runs it. It uses the process's own descriptors. */
final class BundledTool implements Tool {
    private final String name;
    private final EmbeddedTool tool;

    BundledTool(String name) {
        this.name = name;
        this.tool = EmbeddedTools.named(name).orElseThrow();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public int run(Invocation invocation) {
        return tool.run(invocation.arguments());
    }

    @Override
    public boolean reusable() {
        return tool.reusable();
    }
}
