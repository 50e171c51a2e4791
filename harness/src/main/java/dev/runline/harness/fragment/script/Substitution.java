package dev.runline.harness.fragment.script;

import dev.runline.harness.support.regex.python.PythonRegex;
import java.util.List;

/** A rewriting of RUN lines. */
public sealed interface Substitution {
    /** DejaGNU's substitutions that are not paths, given the commands of the C and C++ front ends. */
    static List<Substitution> frontEnds(String c, String cxx) {
        return List.of(
                new Literal("%prcontext", "prcontext"),
                new Literal("%llvmgcc", c + " -emit-llvm"),
                new Literal("%llvmgxx", cxx + " -emit-llvm"));
    }

    String pattern();

    String replacement();

    String apply(String line);

    record Literal(String pattern, String replacement) implements Substitution {
        @Override
        public String apply(String line) {
            return line.replace(pattern, replacement);
        }
    }

    /** As lit's configurations give them: a Python pattern and a replacement template. */
    record Regex(String pattern, PythonRegex regex, String replacement) implements Substitution {
        @Override
        public String apply(String line) {
            return regex.replaceAll(line, replacement);
        }
    }
}
