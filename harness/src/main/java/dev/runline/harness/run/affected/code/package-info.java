/** The functions and data of a linked file, compared by content whatever their addresses. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.run.affected.code;

import org.jspecify.annotations.NullMarked;
