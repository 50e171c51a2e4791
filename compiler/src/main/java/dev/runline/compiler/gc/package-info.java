/** The statepoints pass; the resources hold the collector that it serves. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.gc;

import org.jspecify.annotations.NullMarked;
