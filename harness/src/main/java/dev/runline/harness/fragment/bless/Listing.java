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

    /** @param old the checks that the function has now, its label first */
    List<Template> checks(String function, UpdaterArgs args, List<OldLine> old);

    /** @param checked the checks of the functions, which decide what metadata matters */
    List<Template> section(String name, UpdaterArgs args, List<Template> checked);
}
