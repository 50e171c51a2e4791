package dev.runline.harness.program.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.runline.harness.process.Environment;
import dev.runline.harness.program.cmake.CMakeTree;
import dev.runline.harness.program.cmake.Probe;
import dev.runline.harness.program.make.Makefile;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.program.model.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever a CMake file or a Makefile holds, it gives programs or a reason that names it, and never an exception. */
class BuildFilesFuzzTest {
    private static final int CASES = 500;
    private static final String CMAKE = """
            set(NAMES a b)
            list(APPEND CFLAGS -DX="1" [[-w]])
            list(INSERT NAMES -1 c)
            list(GET NAMES 0 FIRST)
            list(FILTER NAMES INCLUDE REGEX "^[a-c]$")
            string(REGEX REPLACE "(a)" "\\\\1" SAME ${FIRST})
            file(GLOB Source RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
            file(COPY a.c DESTINATION data)
            file(STRINGS a.c LINES)
            get_filename_component(STEM a.c NAME_WE)
            separate_arguments(WORDS UNIX_COMMAND "x 'y'")
            function(add name)
              cmake_parse_arguments(ARG "ON" "ONE" "MANY" ${ARGN})
              set(${name} ${ARG_ONE} PARENT_SCOPE)
            endfunction()
            foreach(name IN LISTS NAMES)
              if(NOT (name MATCHES "b" OR 1.2 VERSION_LESS 1) AND EXISTS a.c)
                add(FP_TOLERANCE ONE 0.1)
              endif()
            endforeach()
            check_c_compiler_flag(-w HAS)
            include(other.cmake OPTIONAL)
            set(RUN_OPTIONS 1 < a.c)
            llvm_multisource(prog a.c)
            llvm_test_data(prog a.c)
            set_property(TARGET prog PROPERTY C_STANDARD 99)
            add_custom_command(OUTPUT x COMMAND echo > x)
            add_subdirectory(sub)
            """;
    private static final String MAKE = """
            LEVEL = ..
            PROG := prog
            ALL = $(notdir $(wildcard $(PROJ_SRC_DIR)/*.c))
            Source = $(sort $(filter-out b%, $(ALL:.o=.c)))
            ifeq ($(ARCH),none)
            CFLAGS += $(subst a,b,$(patsubst %.c,-D%,$(ALL)))
            else ifdef PROG
            RUN_OPTIONS = $(addprefix -, $(basename $(dir x))) 'y z' \\
              < a.c
            endif
            STDIN_FILENAME ?= a.c
            FP_TOLERANCE = 0.1
            SourceDir = .
            DIRS = sub
            -include other.mk
            include $(LEVEL)/Makefile.multisrc
            """;
    private static final List<String> ODD = List.of(
            "",
            "\"\"",
            "/",
            ".",
            "..",
            "\0",
            "\\",
            "\"",
            "'",
            "(",
            ")",
            "${",
            "$(",
            "}",
            "[",
            "[[",
            "*",
            "%",
            ";",
            "#",
            "\n",
            "\\E",
            "[z-a]",
            "-1",
            "99999999999",
            "Makefile",
            "CMakeLists.txt",
            "\u00e9");
    private static final Probe PROBE = new Probe() {
        @Override
        public Target target() {
            return Target.of("#define __clang__ 1\n#define __x86_64__ 1\n#define __SIZEOF_POINTER__ 8\n");
        }

        @Override
        public boolean builds(String source, Language language, List<String> flags) {
            return true;
        }

        @Override
        public Environment environment() {
            return new Environment(Map.of());
        }

        @Override
        public Optional<Path> find(String tool) {
            return Optional.empty();
        }
    };

    @Test
    void cmake(@TempDir Path root) throws Exception {
        Files.writeString(Files.createDirectory(root.resolve("sub")).resolve("CMakeLists.txt"), "");
        fuzz(
                root.resolve("CMakeLists.txt"),
                CMAKE,
                () -> new CMakeTree(root)
                        .programs(root, Size.NORMAL, root.resolve("made"), PROBE, BuildOptions.none()));
    }

    @Test
    void make(@TempDir Path root) throws Exception {
        Files.writeString(Files.createDirectory(root.resolve("sub")).resolve("Makefile"), "");
        fuzz(root.resolve("Makefile"), MAKE, () -> Makefile.programs(root, Size.NORMAL, Target.HOST));
    }

    private static void fuzz(Path file, String valid, Callable<List<Program>> reader) throws Exception {
        Files.writeString(file.resolveSibling("a.c"), "");
        Files.writeString(file, valid);
        assertThat(reader.call())
                .singleElement()
                .satisfies(program -> assertThat(program.unsupported()).isEmpty());

        Files.writeString(file, valid.replace("prog", "\0"));
        assertThat(reader.call().get(0).unsupported().orElseThrow()).contains("NUL character");

        List<String> tokens = List.of(valid.split("(?<=[\\s(),])|(?=[\\s(),])", -1));
        var random = new Random(7);
        for (int i = 0; i < CASES; i++) {
            var changed = new ArrayList<>(tokens);
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                List<String> from = random.nextBoolean() ? ODD : tokens;
                int at = random.nextInt(changed.size());
                // Most changes keep the punctuation, so that they get past the parser.
                if (changed.get(at).length() > 1 || random.nextInt(4) == 0) {
                    changed.set(
                            at,
                            (random.nextInt(4) == 0 ? changed.get(at) : "") + from.get(random.nextInt(from.size())));
                }
            }
            String text = String.join("", changed);
            Files.writeString(file, text);
            assertThatCode(() -> reader.call().stream()
                            .flatMap(program -> program.unsupported().stream())
                            .forEach(reason -> assertThat(reason).contains(String.valueOf(file.getFileName()))))
                    .as(text)
                    .doesNotThrowAnyException();
        }
    }
}
