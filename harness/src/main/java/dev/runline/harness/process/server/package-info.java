/** The long-lived processes that start commands: the spawner, fork servers and warm workers. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.process.server;

import org.jspecify.annotations.NullMarked;
