/**
 * The shell syntax that runs without bash: words, redirections, pipelines and lists. Internal: no part of the API.
 */
@NullMarked
package dev.runline.harness.shell.syntax;

import org.jspecify.annotations.NullMarked;
