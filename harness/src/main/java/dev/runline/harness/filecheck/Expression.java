package dev.runline.harness.filecheck;

import dev.runline.harness.support.text.Interrupts;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A numeric expression in postfix order, which needs no recursion however long it is. */
record Expression(SourceBuffer source, List<Step> steps) {
    sealed interface Step {}

    record Constant(BigInteger value) implements Step {}

    record Use(NumericVariable variable, int position) implements Step {}

    record Call(String function) implements Step {}

    /** The value; or null, with each undefined variable and each division by zero added to the problems. */
    @Nullable
    BigInteger evaluate(List<Problem> problems, Problem overflow) {
        List<@Nullable BigInteger> stack = new ArrayList<>();
        for (Step step : steps) {
            if (step instanceof Constant constant) {
                stack.add(constant.value());
            } else if (step instanceof Use use) {
                stack.add(use.variable().value);
                if (use.variable().value == null) {
                    problems.add(new Problem(source, use.position(), "undefined variable: " + use.variable().name));
                }
            } else if (step instanceof Call call) {
                Interrupts.check();
                BigInteger right = stack.remove(stack.size() - 1);
                BigInteger left = stack.remove(stack.size() - 1);
                try {
                    stack.add(left == null || right == null ? null : apply(call.function(), left, right));
                } catch (ArithmeticException e) {
                    problems.add(overflow);
                    stack.add(null);
                }
            }
        }
        return stack.get(0);
    }

    private static BigInteger apply(String function, BigInteger left, BigInteger right) {
        return switch (function) {
            case "add" -> left.add(right);
            case "sub" -> left.subtract(right);
            case "mul" -> left.multiply(right);
            case "div" -> left.divide(right);
            case "max" -> left.max(right);
            case "min" -> left.min(right);
            default -> throw new IllegalArgumentException(function);
        };
    }
}
