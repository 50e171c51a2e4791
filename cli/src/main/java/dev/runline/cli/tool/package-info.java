/** The command that runs one embedded tool. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.tool;

import org.jspecify.annotations.NullMarked;
