package dev.runline.cli.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.cli.options.ArgumentParser;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Terminal;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What llvm-test-suite's users do with their own compiler, run in this JVM on the real gcc. */
class OwnCompilerTest {
    private static final String PRINTS_N =
            "int printf(const char *, ...);\nint main(void) { printf(\"%d\\n\", N); return 0; }\n";

    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
    private Path folder = Path.of("");
    private Map<String, TestRecord> results = Map.of();

    @BeforeEach
    void makeFolder(@TempDir Path temporary) throws IOException {
        folder = Files.createDirectory(temporary.resolve("my work"));
    }

    private void write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, text).toFile().setExecutable(text.startsWith("#!"));
    }

    private int programs(String... arguments) throws IOException {
        var command = new ProgramsCommand();
        ArgumentParser.parse(command, BuildStep.words("-o", "results.json", List.of(arguments), "ts"));
        var terminal = new Terminal(printed, false, false);
        int status = command.run(new RunlineInvocation(
                List.of(), folder, new Environment(System.getenv()), terminal, terminal, new Cancellation()));
        results = ResultFile.read(folder.resolve("results.json")).tests().stream()
                .collect(Collectors.toMap(test -> test.name().path(), test -> test));
        return status;
    }

    private TestRecord result(String name) {
        return Objects.requireNonNull(results.get(name), () -> name + " is not among " + results.keySet());
    }

    private List<String> commands(String name) {
        return result(name)
                .output()
                .lines()
                .filter(line -> line.contains("gcc"))
                .toList();
    }

    @Test
    void aWrongCompilerIsJudgedByNativeWhichGoesWithoutItsFlags() throws IOException {
        write("ts/p.c", PRINTS_N);
        write(
                "mycc",
                "#!/bin/sh\nfor a; do shift; [ \"$a\" = -fwrong ] && set -- \"$@\" -UN -DN=2 || set -- \"$@\" \"$a\"; done\nexec gcc \"$@\"\n");
        assertThat(programs("--cc", "./mycc", "--cflags", "-DN=1 -fwrong")).isEqualTo(1);
        assertThat(result("p").metrics().labels())
                .containsEntry("native.status", "PASS")
                .containsEntry("cc.status", "FAIL")
                .doesNotContainKey("llc.status");
    }

    @Test
    void flagsAndCacheFilesReachBothStepsInCMakesOrder() throws IOException {
        write(
                "ts/CMakeLists.txt",
                "if(WANTED AND CMAKE_C_COMPILER_ID STREQUAL GNU)\nlist(APPEND CFLAGS -DN=1)\nendif()\nllvm_singlesource()\n");
        write("ts/p.c", PRINTS_N);
        write("ts/p.reference_output", "1\nexit 0\n");
        write(
                "O1.cmake",
                "set(CMAKE_C_FLAGS_RELEASE \"${OPTFLAGS} -O1\" CACHE STRING \"\")\nset(CMAKE_C_COMPILER absent CACHE STRING \"\")\n");
        assertThat(programs(
                        "-DCMAKE_C_COMPILER=gcc",
                        "-D",
                        "WANTED:BOOL=ON",
                        "-DOPTFLAGS=-g",
                        "-DWANTDE=1",
                        "--config",
                        "O1.cmake",
                        "--cflags=-std=c99",
                        "--cflags",
                        "-ansi",
                        "--ldflags",
                        "-s"))
                .isZero();
        assertThat(commands("p"))
                .satisfiesExactly(
                        compile -> assertThat(compile).contains("-g -O1 -DNDEBUG -w -DN=1 -std=c99 -ansi -c"),
                        link -> assertThat(link).contains("-g -O1 -std=c99 -ansi -s -lm"));
        assertThat(printed.toString(UTF_8).lines().filter(line -> line.contains("has no effect")))
                .singleElement()
                .asString()
                .contains("-DWANTDE");
    }

    @Test
    void aCrossCompilerChoosesTheProgramsAndRunsThemUnderQemu() throws IOException {
        write("ts/CMakeLists.txt", """
                file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/has.h "int puts(const char *);")
                check_symbol_exists(puts ${CMAKE_CURRENT_BINARY_DIR}/has.h HAS_PUTS)
                check_c_compiler_flag(-mcpu=cortex-a53 HAS_CPU)
                if(HAS_PUTS AND HAS_CPU)
                  set(Source ${ARCH}.c)
                endif()
                llvm_singlesource()
                """);
        write("ts/x86.c", "#error not for this target\n");
        write("ts/AArch64.c", "int main(void) { __asm__(\"yield\"); return 0; }\n");
        write("ts/AArch64.reference_output", "exit 0\n");
        assertThat(programs("--cc", "aarch64-linux-gnu-gcc", "--run-under", "qemu-aarch64 -L /usr/aarch64-linux-gnu"))
                .as(printed::toString)
                .isZero();
        assertThat(results).containsOnlyKeys("AArch64");
        assertThat(FileTrees.names(folder.resolve("ts"))).hasSize(4);
        assertThat(result("AArch64").verdict()).isEqualTo(Verdict.PASS);
    }

    @Test
    void trainingGetsTheInputAndTheSecondBuildGetsTheProfile() throws IOException {
        write("ts/p.c", "int getchar(void);\nint main(int c, char **v) { return getchar() + c; }\n");
        write("ts/p.reference_input", "A");
        write("ts/p.reference_output", "exit 67\n");
        write("settings.toml", "[program.for.p]\narguments = ['x']\n");
        assertThat(programs("--pgo", "--lto", "--config", "settings.toml", "--cflags=-Werror=missing-profile"))
                .isZero();
        assertThat(commands("p"))
                .hasSize(4)
                .allMatch(line -> line.contains("-flto"))
                .last()
                .asString()
                .contains("-fprofile-use");
        assertThat(result("p").metrics().samples().get("cc.compile_time")).hasSize(1);
    }

    @Test
    void compileOnlyRunsNothingAndSamplesTheBuilds() throws IOException {
        write("ts/p.c", "int main(int c, char **v) { int n = 2; return *(volatile int *)0 + n * c; }\n");
        assertThat(programs("--cc", "gcc", "--compile-only", "--samples", "2", "--stats", "--cflags=-ftime-report"))
                .isZero();
        Map<String, List<Double>> samples = result("p").metrics().samples();
        assertThat(samples.get("cc.compile_time")).hasSize(2);
        assertThat(samples.get("cc.stats.ccp.Constants_propagated"))
                .hasSize(2)
                .satisfies(counts -> assertThat(counts.get(1)).isPositive().isEqualTo(counts.get(0)));
        assertThat(samples)
                .containsKey("cc.time_report.phase_setup")
                .doesNotContainKeys("cc.exec_time", "native.compile_time");
    }

    @Test
    void eachBenchmarkIsASubResultAndWrittenFilesAreVerified() throws IOException {
        write("ts/CMakeLists.txt", """
                llvm_test_run(WORKDIR %S)
                llvm_test_verify_hash_program_output(%S/out.txt)
                llvm_test_verify(%b/${FPCMP} %S/b.reference_output %S/out.txt)
                llvm_test_executable(b b.cpp)
                llvm_test_data(b b.reference_output)
                target_link_libraries(b benchmark)
                """);
        write("ts/b.cpp", """
                #include <benchmark/benchmark.h>
                #include <cstdio>
                static void quick(benchmark::State &state) { for (auto _ : state) benchmark::ClobberMemory(); }
                static void broken(benchmark::State &state) { fputs("a", fopen("out.txt", "w")); state.SkipWithError("no luck"); }
                BENCHMARK(quick)->Arg(8)->Unit(benchmark::kMillisecond);
                BENCHMARK(broken);
                BENCHMARK_MAIN();
                """);
        write("ts/b.reference_output", "0cc175b9c0f1b6a831c399e269772661\n");
        assertThat(programs("--cc", "gcc", "--size", "small", "--cflags=-O0")).isEqualTo(1);
        assertThat(result("b").output()).contains("the benchmark broken failed: no luck");
        assertThat(result("b:broken").verdict()).isEqualTo(Verdict.FAIL);
        assertThat(result("b:quick/8").metrics().value("cc.exec_time").orElseThrow())
                .isStrictlyBetween(0.0, 1e-6);
    }

    @Test
    void aWrittenFileThatDiffersFails() throws IOException {
        write(
                "ts/CMakeLists.txt",
                "llvm_test_run()\nllvm_test_verify(%b/${FPCMP} -a 0.1 %S/right %S/out)\nllvm_test_executable(p p.c)\nllvm_test_data(p right)\n");
        write(
                "ts/p.c",
                "#include <stdio.h>\nint main(void) { return fputs(\"1.05\\n2.5\\n\", fopen(\"out\", \"w\")) < 0; }\n");
        write("ts/right", "1.0\n2.0\n");
        assertThat(programs("--cc", "gcc")).isEqualTo(1);
        assertThat(result("p").output()).contains("out differs from right at line 2");
    }

    @Test
    void aSuiteWithItsOwnMethodAndNoLlvmRunsItWithItsCommandForCxx() throws IOException {
        write("ts/p.cpp", "int main() { delete new int; }\n");
        write(
                "settings.toml",
                "embedded = false\n[methods.mine]\nbuild = 'false'\nbuild_cxx = 'g++ %sources -o %exe'\n");
        assertThat(programs("--config", "settings.toml")).isZero();
        assertThat(result("p").metrics().labels())
                .containsEntry("mine.status", "PASS")
                .doesNotContainKeys("llc.status", "jit.status");
    }

    @Test
    void aCrashBehindAShellFails() throws IOException {
        write("ts/p.c", "int main(void) { __builtin_trap(); }\n");
        write("quiet", "#!/bin/sh\nexec 2>/dev/null\n\"$@\"\nexit $?\n");
        assertThat(programs("--cc", "gcc", "--run-under", "./quiet")).isEqualTo(1);
        assertThat(result("p").output()).contains("native: crashed with signal");
    }

    @Test
    void anEmptyExecutableIsNoBuildAndAnUnreadCacheVariableIsNamed() throws IOException {
        write("ts/p.c", PRINTS_N);
        write("mycc", "#!/bin/sh\nfor a; do [ \"$last\" = -o ] && : > \"$a\"; last=$a; done\nexit 0\n");
        write("c.cmake", "set(LEVEL -O1)\nset(CMAKE_C_FLAGS ${LEVEL})\nset(CMAKE_CXX_FLAG -O1)\n");
        assertThat(programs("--cc", "./mycc", "--compile-only", "--config", "c.cmake"))
                .isEqualTo(1);
        assertThat(result("p").output()).contains("bin/p empty");
        assertThat(printed.toString(UTF_8).lines().filter(line -> line.contains("has no effect")))
                .singleElement()
                .asString()
                .contains("c.cmake: CMAKE_CXX_FLAG has");
    }

    @Test
    void aProgramThatSkipsAllOfItsBenchmarksHasNotPassed() throws IOException {
        write("ts/p.c", """
                #include <stdio.h>
                int main(void) {
                  FILE *report = fopen("runline-benchmarks.json", "w");
                  return fputs("{\\"benchmarks\\": [{\\"name\\": \\"a\\", \\"skipped\\": true}]}", report) < 0;
                }
                """);
        write("b.toml", "[program]\nlibraries = ['benchmark']\n");
        programs("--cc", "gcc", "--config", "b.toml");
        assertThat(result("p").verdict()).isEqualTo(Verdict.UNSUPPORTED);
        assertThat(result("p").output()).contains("it skipped all of its benchmarks");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --cflags=-fsanitize=address                  | the method llc cannot honour -fsanitize=address
            --methods llc --pgo                          | the method llc cannot honour --pgo
            --methods jit --ldflags=-static              | the method jit cannot honour -static
            --methods mine --cflags=-O3 --config m.toml  | the method mine cannot honour -O3, as its commands have no %flags
            --cc gcc --thin-lto                          | the method cc cannot honour --thin-lto
            --cc absent-cc                               | --cc: 'absent-cc' is not on PATH
            -DNDEBUG                                     | for a macro, use --cflags=-DNDEBUG
            -DTEST_SUITE_PROFILE_USE=ON                  | --pgo trains
            --config bad.cmake                           | bad.cmake:1: runline does not understand execute_process
            --config absent.cmake                        | absent.cmake
            --bless --compile-only                       | --bless needs the programs to run
            --cc gcc --run-under true                    | --run-under: 'true' succeeds even for the program 'false'
            --methods llc --cflags=-fstack-size-section  | the method llc cannot honour -fstack-size-section
            --methods llc --cflags=-fuse-ld=lld-20       | the method llc cannot honour -fuse-ld=lld-20, as it links with gcc
            -DCMAKE_BUILD_TYPE=Relase                    | 'Relase' has no flags
            """)
    void whatCannotBeHonouredIsRefusedByName(String arguments, String message) throws IOException {
        write("ts/p.c", PRINTS_N);
        write("m.toml", "[methods.mine]\nbuild = 'gcc %sources -o %exe'\n");
        write("bad.cmake", "execute_process(COMMAND true)\n");
        assertThatThrownBy(() -> programs(arguments.split(" ")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
