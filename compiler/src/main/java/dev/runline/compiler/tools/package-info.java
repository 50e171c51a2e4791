/** The tools that run LLVM inside a worker JVM. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.tools;

import org.jspecify.annotations.NullMarked;
