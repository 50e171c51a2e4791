/** Runs a plan's shards as a Slurm job array over a shared folder. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.run.slurm;

import org.jspecify.annotations.NullMarked;
