package dev.runline.harness.program.method;

import dev.runline.harness.program.build.CompilerQueries;
import dev.runline.harness.program.model.BuildOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The tools that the built-in methods share.
 *
 * @param system the native compilers, which also link what llc generates
 * @param f2c the translator, or the prefix that it is installed under, if the user named either
 */
public record Toolset(
        Compilers system,
        Compilers frontEnd,
        List<String> optFlags,
        Optional<Path> f2c,
        BuildOptions options,
        CompilerQueries queries) {}
