/**
 * The tools that a suite's commands find, and which of the four ways each command runs. Internal: no part of the API.
 */
@NullMarked
package dev.runline.harness.shell.toolbox;

import org.jspecify.annotations.NullMarked;
