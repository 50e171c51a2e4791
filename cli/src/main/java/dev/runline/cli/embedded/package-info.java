/** Offers the embedded compiler to the harness; neither module knows the other. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.embedded;

import org.jspecify.annotations.NullMarked;
