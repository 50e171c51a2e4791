/** From the typed tree to IR, and the runtime that it calls. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.kal.typed.codegen;

import org.jspecify.annotations.NullMarked;
