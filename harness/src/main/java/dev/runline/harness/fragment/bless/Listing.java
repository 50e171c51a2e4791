package dev.runline.harness.fragment.bless;

import java.util.List;

/** A tool's output, cut into the parts that LLVM's updaters check one by one. */
interface Listing {
    /** The sections of a module. No function has such a name. */
    String GLOBALS = "the globals";

    String ATTRIBUTES = "the attributes";
    String METADATA = "the metadata";
    List<String> SECTIONS = List.of(GLOBALS, ATTRIBUTES, METADATA);

    /** The updaters line patterns up under that of a label. */
    String PLAIN_GAP = " ".repeat(7);

    /** In order, without {@code @} or quotes. */
    List<String> functions();

    /** A function's new checks. {@code old} are those that it has now, the label first. */
    List<Template> checks(String function, UpdaterArgs args, List<OldLine> old);

    /** A section's new checks. Those of the functions, {@code checked}, decide what metadata matters. */
    List<Template> section(String name, UpdaterArgs args, List<Template> checked);
}
