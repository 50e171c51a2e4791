/** DejaGNU trees: {@code site.exp} and {@code dg.exp}. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.suite.dejagnu;

import org.jspecify.annotations.NullMarked;
