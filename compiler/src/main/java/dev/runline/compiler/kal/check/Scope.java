package dev.runline.compiler.kal.check;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The variables that an expression can see, the innermost first, with what a stage knows about each. */
public final class Scope<T> {
    private final @Nullable Entry<T> innermost;

    private record Entry<T>(String name, T meaning, Scope<T> outer) {}

    public Scope() {
        this(null);
    }

    private Scope(@Nullable Entry<T> innermost) {
        this.innermost = innermost;
    }

    public Scope<T> with(String name, T meaning) {
        return new Scope<>(new Entry<>(name, meaning, this));
    }

    public Optional<T> find(String name) {
        for (Entry<T> entry = innermost; entry != null; entry = entry.outer().innermost) {
            if (entry.name().equals(name)) {
                return Optional.of(entry.meaning());
            }
        }
        return Optional.empty();
    }
}
