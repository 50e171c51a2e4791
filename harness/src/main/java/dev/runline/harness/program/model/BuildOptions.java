package dev.runline.harness.program.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the command line says about how every program is built and started.
 *
 * @param cc the command of the user's C compiler; empty if none was named, and likewise {@code cxx}
 * @param under the command that runs each executable, such as an emulator
 * @param settings files in the form of runline.toml, which apply as if they were at each suite's root
 */
public record BuildOptions(
        List<String> cc,
        List<String> cxx,
        Flags flags,
        Mode mode,
        List<String> under,
        boolean compileOnly,
        CMakeVariables variables,
        List<Path> settings) {

    /** The flags of one language: CMake's go before a program's own, and those of {@code --cflags} after. */
    public record Around(List<String> before, List<String> after) {
        public List<String> around(List<String> own) {
            return Stream.of(before, own, after).flatMap(List::stream).toList();
        }
    }

    public record Flags(Around c, Around cxx, List<String> link) {
        public Around of(boolean isCxx) {
            return isCxx ? cxx : c;
        }

        /** Those of both languages. */
        public List<String> compile() {
            return c.around(cxx.around(List.of()));
        }
    }

    public enum Lto {
        OFF,
        FULL,
        THIN
    }

    /** What is asked of a compiler in runline's words, since each kind has its own flags for it. */
    public record Mode(Lto lto, boolean pgo, boolean stats) {

        /** The option, if there is one, that only a compiler's own driver can carry out. */
        public Optional<String> needingDriver() {
            return pgo
                    ? Optional.of("--pgo")
                    : lto == Lto.OFF ? Optional.empty() : Optional.of(lto == Lto.THIN ? "--thin-lto" : "--lto");
        }
    }

    /** Those of an empty command line. */
    public static BuildOptions none() {
        var none = new Around(List.of(), List.of());
        return new BuildOptions(
                List.of(),
                List.of(),
                new Flags(none, none, List.of()),
                new Mode(Lto.OFF, false, false),
                List.of(),
                false,
                new CMakeVariables(Map.of()),
                List.of());
    }

    public boolean namesCompiler() {
        return !cc.isEmpty() || !cxx.isEmpty();
    }
}
