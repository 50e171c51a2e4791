package dev.runline.harness.program.make;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.support.compare.Tolerance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MakefileTest {
    private static final String MULTI = "include $(LEVEL)/MultiSource/Makefile.multisrc\n";

    private Path root = Path.of("");

    @BeforeEach
    void makeRoot(@TempDir Path folder) {
        root = folder.resolve("a tree");
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }

    @Test
    void readsAProgramsVariables() throws IOException {
        for (String source : List.of("a.c", "b.c", "unused.c")) {
            write(source, "");
        }
        write("Makefile", """
                LEVEL = ../..
                PROG = demo # a comment
                ALL := $(notdir $(wildcard $(PROJ_SRC_DIR)/*.c))
                Source = $(filter-out un%, \\
                           $(ALL))
                CPPFLAGS = -DNAME='"x y"' $(LATER)
                LATER := -DLATER
                LATER ?= -DIGNORED
                LDFLAGS += -lcrypt
                ifdef LARGE_PROBLEM_SIZE
                RUN_OPTIONS = 100
                else ifeq ($(PROG), demo)
                RUN_OPTIONS = $(PROJ_SRC_DIR)/in $(ALL:.c=.o)
                else
                $(error never read)
                endif
                STDIN_FILENAME = $(PROJ_SRC_DIR)/input
                FP_TOLERANCE = 0.01
                clean::
                \trm -f x
                """ + MULTI);

        Program program = Makefile.programs(root, Size.NORMAL, Target.HOST).get(0);

        assertThat(program.unsupported()).isEmpty();
        assertThat(program.build().sources())
                .extracting(Program.Source::file)
                .containsExactly(root.resolve("a.c"), root.resolve("b.c"));
        assertThat(program.build().sources().get(0).flags()).endsWith("-DNAME=\"x y\"", "-DLATER");
        assertThat(program.build().linkFlags()).containsExactly("-lcrypt");
        assertThat(program.input().arguments()).containsExactly(root + "/in", "a.o", "b.o", "unused.o");
        assertThat(program.input().stdin()).contains(root.resolve("input"));
        assertThat(program.expectation().tolerance()).isEqualTo(Tolerance.EXACT.withRelative(0.01));
        assertThat(Makefile.programs(root, Size.LARGE, Target.HOST)
                        .get(0)
                        .input()
                        .arguments())
                .containsExactly("100");
    }

    @Test
    void followsOnlyTheListedFolders() throws IOException {
        write(
                "Makefile",
                "LEVEL = ..\nDIRS = one\nPARALLEL_DIRS = two\ninclude $(LEVEL)/SingleSource/Makefile.singlesrc");
        write("x.c", "");
        write("y.cpp", "");
        for (String name : List.of("one", "two", "three")) {
            write(name + "/Makefile", "PROG = " + name + "\n" + MULTI);
            write(name + "/main.c", "");
        }

        assertThat(Makefile.programs(root, Size.NORMAL, Target.HOST))
                .extracting(Program::name)
                .containsExactly("x", "y", "one", "two");
        assertThat(Makefile.top(root.resolve("two"))).contains(root);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CFLAGS = $(shell date)",
                "a.c: a.y",
                "CFLAGS = $(CFLAGS) -g",
                "RUN_OPTIONS = a > b",
                "include other.mk",
                "endif",
                "FP_TOLERANCE = tiny",
                "DIRS = ..",
                "LIBS = $(open"
            })
    void whatIsNotUnderstoodIsUnsupportedWithItsLine(String line) throws IOException {
        write("a.c", "");
        write("Makefile", "PROG = a\n" + line + "\n" + MULTI);

        assertThat(Makefile.programs(root, Size.NORMAL, Target.HOST)
                        .get(0)
                        .unsupported()
                        .orElseThrow())
                .contains("Makefile:2: ");
    }

    @Test
    void anotherProjectsMakefileIsNotTakenForOne() throws IOException {
        write("Makefile", "PROG = a\nall: $(PROG)\n");

        assertThat(Makefile.isIn(root)).isFalse();
    }
}
