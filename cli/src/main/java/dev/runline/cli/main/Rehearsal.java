package dev.runline.cli.main;

import dev.runline.harness.process.Jvm;
import dev.runline.harness.process.RunlineInvocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Does a little of everything that a short run does, so that the launcher can list the classes to archive. The argument
 * is a folder to work in.
 */
public final class Rehearsal {
    private static final String IR = """
            ; RUN: echo "define" > %t && cat %t | not count 2
            ; RUN: opt -passes=instcombine -S < %s | FileCheck %s --check-prefixes=CHECK,MORE
            ; RUN: llvm-as < %s | llvm-dis | grep -v "^;" | FileCheck %s
            ; REQUIRES: !missing
            ; CHECK-LABEL: define {{.*}} @f(
            ; CHECK-SAME: i32 [[X:%[a-z]+]]
            ; CHECK-NOT: mul
            ; MORE-NEXT: ret i32 [[X]]
            ; CHECK-DAG: }
            define i32 @f(i32 %x) {
              %y = add i32 %x, 0
              ret i32 %y
            }
            """;
    private static final String TEXT = """
            RUN: echo a 1 | sort | FileCheck %s
            RUN: echo b > %t
            RUN: not FileCheck %s < %t
            RUN: llc --version; llc --version
            CHECK: a [[#N:]]
            """;
    private static final String LIT_CONFIG = """
            import lit.formats
            config.name = "lit"
            config.suffixes = [".test"]
            config.test_format = lit.formats.ShTest()
            config.substitutions.append((r"\\bllc\\b", "true"))
            """;

    /** Any test may need any class of these packages, and the first that the archive lacks has jars opened for it. */
    private static final Pattern EVERYDAY_CLASS =
            Pattern.compile("(dev/runline/harness/(?:console|filecheck|fragment|shell|suite/lit)/[^-]*)\\.class");

    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        loadAll();
        Path work = Path.of(arguments[0]);
        Path toml = Files.createDirectories(work.resolve("toml"));
        Files.writeString(
                toml.resolve("runline.toml"),
                "name = \"a\"\nsuffixes = [\".ll\", \".test\"]\ntimeout = 60\n[substitutions]\n\"%a\" = \"b\"\n");
        Files.writeString(toml.resolve("a.ll"), IR);
        Files.writeString(toml.resolve("b.test"), TEXT);
        Files.writeString(Files.createDirectory(toml.resolve("below")).resolve("c.test"), "RUN: true\n");
        Path lit = Files.createDirectories(work.resolve("lit"));
        Files.writeString(lit.resolve("lit.cfg.py"), LIT_CONFIG);
        Files.writeString(lit.resolve("a.test"), TEXT);
        String out = "--out=" + work.resolve("out");
        var invocation = RunlineInvocation.ofProcess(List.of());
        Main.run(List.of("check", out, "-v", toml.toString()), invocation);
        Main.run(
                List.of("check", out, "--order=smart", "--filter=.", "-o", work + "/results.json", toml.toString()),
                invocation);
        Main.run(List.of("check", out, lit.toString()), invocation);
        Main.main(new String[] {"tool", "opt", "-passes=instcombine", "-S", toml + "/a.ll"});
    }

    private static void loadAll() throws IOException, ClassNotFoundException {
        try (var jar = new ZipFile(Jvm.ofHarness().classPath().get(0).toFile())) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                Matcher name = EVERYDAY_CLASS.matcher(entry.getName());
                if (name.matches()) {
                    Class.forName(name.group(1).replace('/', '.'), false, Rehearsal.class.getClassLoader());
                }
            }
        }
    }
}
