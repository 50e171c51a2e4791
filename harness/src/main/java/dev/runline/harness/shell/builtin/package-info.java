/** Commands that run inside the runner, without a process. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.shell.builtin;

import org.jspecify.annotations.NullMarked;
