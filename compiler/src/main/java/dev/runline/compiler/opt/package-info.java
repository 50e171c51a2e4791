/** LLVM's optimizer driver, which the bundle lacks. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.opt;

import org.jspecify.annotations.NullMarked;
