package dev.runline.harness.fragment.script;

import dev.runline.harness.support.regex.python.PythonRegex;
import java.util.List;
import java.util.Set;

/** A boolean expression over features: names, {@code {{regex}}}, {@code !}, {@code &&}, {@code ||} and parentheses. */
public sealed interface Condition {
    boolean holds(Set<String> features);

    /** The features that it names outright. */
    default List<String> names() {
        return List.of();
    }

    /** Throws {@link IllegalArgumentException} with the cause. */
    static Condition parse(String text) {
        return new ConditionParser(text).parse();
    }

    record Feature(String name) implements Condition {
        @Override
        public boolean holds(Set<String> features) {
            return name.equals("true") || features.contains(name);
        }

        @Override
        public List<String> names() {
            return List.of(name);
        }
    }

    record AnyFeature(PythonRegex pattern) implements Condition {
        @Override
        public boolean holds(Set<String> features) {
            return pattern.matches("true") || features.stream().anyMatch(pattern::matches);
        }
    }

    record Not(Condition operand) implements Condition {
        @Override
        public boolean holds(Set<String> features) {
            return !operand.holds(features);
        }

        @Override
        public List<String> names() {
            return operand.names();
        }
    }

    /** All of the operands, or any. */
    record Junction(boolean all, List<Condition> operands) implements Condition {
        @Override
        public boolean holds(Set<String> features) {
            for (Condition operand : operands) {
                if (operand.holds(features) != all) {
                    return !all;
                }
            }
            return all;
        }

        @Override
        public List<String> names() {
            return operands.stream()
                    .flatMap(operand -> operand.names().stream())
                    .toList();
        }
    }
}
