/** Small tests, running them side by side under limits, and the search among them. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce.candidate;

import org.jspecify.annotations.NullMarked;
