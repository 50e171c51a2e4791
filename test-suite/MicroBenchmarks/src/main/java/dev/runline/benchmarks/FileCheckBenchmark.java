package dev.runline.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.harness.filecheck.FileCheck;
import dev.runline.harness.tool.Invocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** A hundred directives of one kind on a thousand lines. */
public class FileCheckBenchmark extends Defaults {
    private static final Map<String, String> DIRECTIVES = Map.of(
            "literal", "CHECK: call void @mark#(\n",
            "pattern", "CHECK: call {{[a-z]+}} @mark#({{.*}})\n",
            "variable", "CHECK: @mark#(i32 [[V:%v[0-9]+]])\nCHECK-NEXT: use [[V]]\n",
            "unordered", "CHECK-DAG: @mark#(\n");

    @Param({"literal", "pattern", "variable", "unordered"})
    public String kind = "";

    private Path checks = Path.of("");
    private byte[] input = {};

    private static String hundredOf(String template) {
        return IntStream.range(0, 100)
                .mapToObj(number -> template.replace("#", Integer.toString(number)))
                .collect(Collectors.joining());
    }

    @Setup
    public void write() throws IOException {
        checks = Files.writeString(
                Files.createTempFile("benchmark", ".txt"), hundredOf(requireNonNull(DIRECTIVES.get(kind))));
        input = hundredOf("  %t = add nsw i64 %a, %b\n".repeat(8) + "  call void @mark#(i32 %v#)\n  use %v#\n")
                .getBytes(UTF_8);
    }

    @TearDown
    public void remove() throws IOException {
        Files.delete(checks);
    }

    @Benchmark
    public void check() throws IOException {
        var invocation = new Invocation(
                List.of(checks.toString()), checks, Map.of(), new ByteArrayInputStream(input), System.out, System.err);
        if (new FileCheck().run(invocation) != 0) {
            throw new IllegalStateException("the checks do not match");
        }
    }
}
