/** The programs command. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.programs;

import org.jspecify.annotations.NullMarked;
