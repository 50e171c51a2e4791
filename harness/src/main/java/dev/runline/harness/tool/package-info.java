/** The interface for tools written in Java that run without a process of their own. Part of the API. */
@NullMarked
package dev.runline.harness.tool;

import org.jspecify.annotations.NullMarked;
