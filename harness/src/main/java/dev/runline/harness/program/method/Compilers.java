package dev.runline.harness.program.method;

import java.util.List;

/**
 * A C and a C++ compiler.
 *
 * @param flags given after the program's own
 */
public record Compilers(String cc, String cxx, List<String> flags) {
    public String of(boolean isCxx) {
        return isCxx ? cxx : cc;
    }
}
