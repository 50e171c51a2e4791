package dev.runline.harness.filecheck;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The variables of one run. */
final class Variables {
    static final String LINE = "@LINE";

    /** Every string variable that is defined anywhere, whether or not it has a value now. */
    final Set<String> stringNames = new HashSet<>();

    final Map<String, NumericVariable> numbers = new HashMap<>();

    // Locals are kept apart so that ending a scope costs only as much as the scope defined.
    private final Map<String, String> globalStrings = new HashMap<>();
    private Map<String, String> localStrings = new HashMap<>();
    private final Set<NumericVariable> localNumbers = new HashSet<>();
    private boolean scopeEnded;

    @Nullable
    String string(String name) {
        return (isGlobal(name) ? globalStrings : localStrings).get(name);
    }

    void set(String name, String value) {
        (isGlobal(name) ? globalStrings : localStrings).put(name, value);
    }

    void set(NumericVariable variable, BigInteger value) {
        variable.value = value;
        if (!isGlobal(variable.name)) {
            localNumbers.add(variable);
        }
    }

    void endScope() {
        localStrings = new HashMap<>();
        for (NumericVariable variable : localNumbers) {
            variable.value = null;
        }
        localNumbers.clear();
        // LLVM forgets @LINE once only. An implicit pattern, which has no line, sees the last value set.
        NumericVariable line = numbers.get(LINE);
        if (line != null && !scopeEnded) {
            line.value = null;
        }
        scopeEnded = true;
    }

    private static boolean isGlobal(String name) {
        return name.charAt(0) == '$';
    }
}
