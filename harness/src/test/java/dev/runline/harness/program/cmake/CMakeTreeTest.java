package dev.runline.harness.program.cmake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.process.Environment;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.support.compare.Tolerance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CMakeTreeTest {
    /** A compiler that takes any flag but -fnew. */
    private static final Probe PROBE = new Probe() {
        @Override
        public Target target() {
            return Target.of("#define __clang__ 1\n#define __x86_64__ 1\n#define __SIZEOF_POINTER__ 8\n");
        }

        @Override
        public boolean builds(String source, Language language, List<String> flags) {
            return !flags.contains("-fnew");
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

    private Path root = Path.of("");

    @BeforeEach
    void makeRoot(@TempDir Path folder) {
        root = folder.resolve("a tree");
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }

    private List<Program> read(String folder, Size size) throws IOException {
        Path path = root.resolve(folder);
        return CMakeTree.around(path)
                .orElseThrow()
                .programs(path, size, root.resolveSibling("generated"), PROBE, BuildOptions.none());
    }

    private Program only(String lists) throws IOException {
        write("a.c", "");
        write("CMakeLists.txt", lists + "\nllvm_singlesource()\n");
        List<Program> programs = read("", Size.NORMAL);
        assertThat(programs).hasSize(1);
        return programs.get(0);
    }

    private static List<String> flags(Program program) {
        return program.build().sources().get(0).flags();
    }

    @Test
    void aFolderInheritsFromThoseAboveAndNotFromItsSiblings() throws IOException {
        write(
                "CMakeLists.txt",
                "list(APPEND CFLAGS -DTOP)\nadd_subdirectory(one)\nadd_subdirectory(two)\nlist(APPEND CFLAGS -DLATE)");
        write("one/CMakeLists.txt", "list(APPEND CFLAGS -DONE)\nllvm_multisource(one x.c)");
        write("two/CMakeLists.txt", """
                list(APPEND LDFLAGS -lcrypt)
                if(SMALL_PROBLEM_SIZE)
                  set(RUN_OPTIONS "-n 1" 'a b' -d%S/db < small.in)
                else()
                  set(RUN_OPTIONS 9)
                endif()
                set(FP_TOLERANCE 1e-3)
                set(HASH_PROGRAM_OUTPUT 1)
                llvm_multisource(prog x.c y.cpp x.h)
                set_property(TARGET prog PROPERTY C_STANDARD 90)
                target_include_directories(prog PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
                llvm_test_data(prog SOURCE_DIR ../data small.in)
                """);

        Program program = read("two", Size.SMALL).get(0);

        assertThat(flags(program))
                .containsExactly(
                        "-std=gnu90", "-DNDEBUG", "-w", "-DSMALL_PROBLEM_SIZE", "-DTOP", "-I" + root.resolve("two"));
        assertThat(program.build().sources()).hasSize(2);
        assertThat(program.build().linkFlags()).containsExactly("-lcrypt");
        assertThat(program.input())
                .isEqualTo(new Program.Input(
                        List.of("-n", "1", "a b", "-d./db"),
                        Optional.of(Path.of("small.in")),
                        Optional.of(List.of(new Program.DataFile(root.resolve("data/small.in"), "small.in")))));
        assertThat(program.expectation())
                .isEqualTo(new Expectation(
                        root.resolve("two/prog"), Expectation.Kind.HASH, Tolerance.EXACT.withRelative(1e-3)));
        assertThat(read("two", Size.NORMAL).get(0).input().arguments()).containsExactly("9");
        assertThat(read("", Size.NORMAL)).extracting(Program::name).containsExactly("one", "prog");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ON                                   | true
            UNSET                                | false
            WORD                                 | true
            "WORD"                               | false
            NO_VALUE                             | false
            NOT WORD STREQUAL "abc"              | false
            "WORD" STREQUAL "abc"                | false
            ON OR ON AND OFF                     | false
            ON OR (ON AND OFF)                   | true
            WORD MATCHES "^a(b)" AND NOT UNSET   | true
            "a{2}" MATCHES "a{2}"                | true
            ${UNSET} MATCHES "x"                 | false
            y IN_LIST ITEMS                      | true
            DEFINED NO_VALUE                     | true
            10 GREATER 9                         | true
            1.10 VERSION_LESS 1.9                | false
            EXISTS ${CMAKE_SOURCE_DIR}/a.c       | true
            """)
    void evaluatesConditions(String condition, boolean holds) throws IOException {
        Program program = only("set(WORD abc)\nset(NO_VALUE x-NOTFOUND)\nset(ITEMS x y)\nif(" + condition
                + ")\nset(CFLAGS -DYES)\nendif()");

        assertThat(program.unsupported()).isEmpty();
        assertThat(flags(program).contains("-DYES")).isEqualTo(holds);
    }

    @Test
    void runsFunctionsMacrosLoopsAndChecks() throws IOException {
        Program program = only("""
                #[[ a comment
                    over lines ]]
                function(define out)
                  cmake_parse_arguments(ARG "UPPER" "PREFIX" "NAMES" ${ARGN})
                  foreach(name IN LISTS ARG_NAMES)
                    if(name STREQUAL "skip")
                      continue()
                    elseif(ARG_UPPER)
                      string(TOUPPER ${name} name)
                    endif()
                    list(APPEND all ${ARG_PREFIX}${name})
                  endforeach()
                  set(${out} ${all} PARENT_SCOPE)
                endfunction()
                macro(try flag)
                  check_c_compiler_flag(${flag} HAS${flag})
                  if(HAS${flag})
                    list(APPEND CFLAGS ${flag})
                  endif()
                endmacro()
                define(CFLAGS NAMES a skip b UPPER PREFIX -D)
                try(-fold)
                TRY(-fnew)
                list(APPEND CFLAGS ${all} -DS="x y" "-DT=\\"z\\"")
                """);

        assertThat(flags(program)).containsExactly("-DNDEBUG", "-w", "-DA", "-DB", "-fold", "-DS=\"x y\"", "-DT=\"z\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "execute_process(COMMAND date)", "if(A SOUNDS_LIKE B)\nendif()", "set(X $<CONFIG>)",
                        "include(Elsewhere)", "find_package(TCL)",
                "list(GET EMPTY 3 X)", "function(f)  f()  endfunction()  f()", "while(ON)\nendwhile()",
                        "message(FATAL_ERROR no)", "if(ON)",
                "set(X \"open", "set_property(GLOBAL PROPERTY X 1)"
            })
    void whatIsNotUnderstoodIsUnsupportedWithItsLine(String line) throws IOException {
        assertThat(only("\n" + line).unsupported().orElseThrow()).contains("CMakeLists.txt:2: ");
    }

    @Test
    void aRunThatNeedsAShellIsUnsupported() throws IOException {
        assertThat(only("set(RUN_OPTIONS a | sort)").unsupported().orElseThrow())
                .contains("RUN_OPTIONS needs a shell");
    }

    @Test
    void doubtReachesOnlyTheFoldersAddedAfterIt() throws IOException {
        write("CMakeLists.txt", "add_subdirectory(early)\nmystery()\nadd_subdirectory(late)");
        for (String name : List.of("early", "late", "never")) {
            write(name + "/CMakeLists.txt", "llvm_multisource(" + name + " x.c)");
        }

        assertThat(read("", Size.NORMAL))
                .extracting(program -> program.unsupported().isPresent())
                .containsExactly(false, true);
        assertThat(read("never", Size.NORMAL).get(0).unsupported()).isPresent();
    }

    @Test
    void anotherProjectsFileIsNotTakenForOne() throws IOException {
        write("CMakeLists.txt", "project(mine)\nadd_executable(x x.c)");

        assertThat(CMakeTree.around(root)).isEmpty();
    }
}
