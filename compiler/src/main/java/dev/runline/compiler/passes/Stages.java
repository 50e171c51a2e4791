package dev.runline.compiler.passes;

import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.PassRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Cuts the text of a pipeline at each Java pass, since LLVM's pass manager cannot call one. */
final class Stages {
    private static final int MAX_NESTING = 100;

    private final JavaPasses java;
    private final PassRunner runner;
    private final List<Stage> stages = new ArrayList<>();

    /** The name of a Java pass, or else a pipeline for LLVM. */
    record Stage(String text, boolean isJava) {}

    private Stages(JavaPasses java, PassRunner runner) {
        this.runner = runner;
        this.java = java;
    }

    /** A pipeline without a Java pass is one stage, untouched. */
    static List<Stage> of(String pipeline, JavaPasses java, PassRunner runner) throws LlvmException {
        Stages cutter = new Stages(java, runner);
        if (cutter.firstJavaPass(pipeline).isEmpty()) {
            return List.of(new Stage(pipeline, false));
        }
        cutter.cut(pipeline, List.of());
        return cutter.stages;
    }

    private void cut(String pipeline, List<String> around) throws LlvmException {
        List<String> stretch = new ArrayList<>();
        for (String element : elements(pipeline)) {
            Optional<String> pass = firstJavaPass(element);
            if (pass.isEmpty()) {
                stretch.add(element);
                continue;
            }
            end(stretch, around);
            int open = element.indexOf('(');
            if (open < 0) {
                if (!java.fitsFunctionPipeline(element) && around.stream().anyMatch(Stages::isFunctionLevel)) {
                    throw new LlvmException("'" + element + "' is a module pass, and cannot be inside function(...)");
                }
                stages.add(new Stage(element, true));
                continue;
            }
            String adaptor = element.substring(0, open);
            if (!element.endsWith(")") || java.has(adaptor) || around.size() == MAX_NESTING) {
                throw invalid(pipeline);
            }
            if (!adaptor.equals("module") && !isFunctionLevel(adaptor)) {
                throw new LlvmException("the Java pass '" + pass.get() + "' cannot be inside " + adaptor
                        + "(...); put it at the top level, or in module(...) or function(...)");
            }
            List<String> inside = new ArrayList<>(around);
            inside.add(adaptor);
            cut(element.substring(open + 1, element.length() - 1), inside);
        }
        end(stretch, around);
    }

    private void end(List<String> stretch, List<String> around) throws LlvmException {
        if (stretch.isEmpty()) {
            return;
        }
        String text = String.join(",", stretch);
        stretch.clear();
        for (int i = around.size() - 1; i >= 0; i--) {
            text = around.get(i) + "(" + text + ")";
        }
        // LLVM takes the level of a pipeline from its first pass, and that may have been a Java pass.
        Optional<String> problem = runner.problemWith(text);
        if (problem.isPresent()) {
            text = "module(" + text + ")";
            if (runner.problemWith(text).isPresent()) {
                throw new LlvmException(problem.get());
            }
        }
        stages.add(new Stage(text, false));
    }

    private Optional<String> firstJavaPass(String text) {
        for (String name : names(text)) {
            if (java.has(name)) {
                return Optional.of(name);
            }
        }
        return Optional.empty();
    }

    /** Every pass and adaptor that the text names. */
    static List<String> names(String text) {
        return List.of(text.replace('(', ',').replace(')', ',').split(","));
    }

    private static boolean isFunctionLevel(String adaptor) {
        return adaptor.equals("function") || adaptor.equals("function<eager-inv>");
    }

    private static List<String> elements(String pipeline) throws LlvmException {
        List<String> elements = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < pipeline.length() && depth >= 0; i++) {
            char c = pipeline.charAt(i);
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == ',' && depth == 0) {
                elements.add(pipeline.substring(start, i));
                start = i + 1;
            }
        }
        elements.add(pipeline.substring(start));
        if (depth != 0 || elements.contains("")) {
            throw invalid(pipeline);
        }
        return elements;
    }

    private static LlvmException invalid(String pipeline) {
        return new LlvmException("invalid pipeline '" + pipeline + "'");
    }
}
