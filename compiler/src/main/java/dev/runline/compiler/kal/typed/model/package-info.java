/** Types, their layout and the typed tree, which the checker makes. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.kal.typed.model;

import org.jspecify.annotations.NullMarked;
