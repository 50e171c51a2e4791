/** From syntax to the typed tree: names, types, overloads and queries. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.kal.typed.check;

import org.jspecify.annotations.NullMarked;
