/** From checked Kaleidoscope trees to IR, through the pass API. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.kal.codegen;

import org.jspecify.annotations.NullMarked;
