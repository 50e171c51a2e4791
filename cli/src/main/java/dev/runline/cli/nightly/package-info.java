/** The nightly sequence: check out, build, test, record, render, submit and mail. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.nightly;

import org.jspecify.annotations.NullMarked;
