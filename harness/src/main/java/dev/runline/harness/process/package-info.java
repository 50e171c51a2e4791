/** What a command is, with its streams, limits and outcome, and the system calls for running it. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.process;

import org.jspecify.annotations.NullMarked;
