/** What a Kaleidoscope program must satisfy beyond its syntax. Needs no LLVM. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.kal.check;

import org.jspecify.annotations.NullMarked;
