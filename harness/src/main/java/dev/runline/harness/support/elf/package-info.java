/** Reads ELF files: their sections, symbols and libraries. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.support.elf;

import org.jspecify.annotations.NullMarked;
