/** The settings and options by which a source tree is tested, for the nightly and for bisect. Internal. */
@NullMarked
package dev.runline.cli.tree;

import org.jspecify.annotations.NullMarked;
