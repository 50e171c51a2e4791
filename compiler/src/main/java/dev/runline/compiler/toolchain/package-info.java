/** The bundled LLVM's files on disk. Nothing here loads LLVM. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.toolchain;

import org.jspecify.annotations.NullMarked;
