/**
 * The reports of TEST.NAME.toml files: commands for every program, and the columns of a table. Internal: no part of
 * the API.
 */
@NullMarked
package dev.runline.reports.custom;

import org.jspecify.annotations.NullMarked;
