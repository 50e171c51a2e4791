/**
 * The pages, which are the same in a folder and from the server. Only what the templates read is public, beside the
 * entry points. Internal: no part of the API.
 */
@NullMarked
package dev.runline.reports.pages;

import org.jspecify.annotations.NullMarked;
