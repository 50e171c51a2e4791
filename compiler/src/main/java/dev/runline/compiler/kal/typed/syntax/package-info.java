/** From typed Kaleidoscope text to trees. Needs no LLVM. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.kal.typed.syntax;

import org.jspecify.annotations.NullMarked;
