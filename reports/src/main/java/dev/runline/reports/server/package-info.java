/** The web server, which shows the pages and takes runs by LNT's protocol. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.server;

import org.jspecify.annotations.NullMarked;
