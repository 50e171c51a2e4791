/** Git, and a checkout of a project at one commit. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.triage.checkout;

import org.jspecify.annotations.NullMarked;
