/** Finding the first bad commit of many tests at once. Internal. */
@NullMarked
package dev.runline.harness.triage.bisect;

import org.jspecify.annotations.NullMarked;
