/** The command that joins the results of shards. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.shards;

import org.jspecify.annotations.NullMarked;
