package dev.runline.compiler.kal.check;

import dev.runline.compiler.kal.syntax.Expr;
import dev.runline.compiler.kal.syntax.Item;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.Prototype;
import dev.runline.compiler.kal.syntax.SourceException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The functions of a program so far. An item that fails a check changes nothing. */
public final class Program {
    private final boolean redefinable;
    private final Map<String, Prototype> known = new LinkedHashMap<>();
    private final Map<String, Checked> defined = new LinkedHashMap<>();

    private record Checked(Item.Definition definition, Map<String, Place> callees) {}

    public Program(boolean redefinable) {
        this.redefinable = redefinable;
    }

    /** A live view. */
    public Map<String, Prototype> known() {
        return Collections.unmodifiableMap(known);
    }

    /** Checks the item, and keeps it if it is a function. Otherwise returns it, for the caller to run. */
    public Optional<Expr> add(Item item) throws SourceException {
        if (item instanceof Item.Evaluation evaluation) {
            Checker.check(known, null, evaluation.expression());
            return Optional.of(evaluation.expression());
        } else if (item instanceof Item.Extern extern) {
            declare(extern.prototype());
        } else if (item instanceof Item.Definition definition) {
            define(definition);
        }
        return Optional.empty();
    }

    /** Everything, for a linker to complete. */
    public Unit whole(List<Expr> expressions) throws SourceException {
        return unit(known.keySet(), expressions);
    }

    /**
     * The expressions with just the functions that they can reach.
     *
     * @param provided whether a function exists outside the program
     * @throws SourceException if one of them exists nowhere
     */
    public Unit runnable(List<Expr> expressions, Predicate<String> provided) throws SourceException {
        Deque<Map.Entry<String, Place>> calls = new ArrayDeque<>();
        for (Expr expression : expressions) {
            calls.addAll(Checker.check(known, null, expression).entrySet());
        }
        Set<String> reached = new HashSet<>();
        while (!calls.isEmpty()) {
            Map.Entry<String, Place> call = calls.remove();
            if (reached.add(call.getKey())) {
                Checked callee = defined.get(call.getKey());
                if (callee == null) {
                    checkExternal(call.getKey(), call.getValue(), provided);
                } else {
                    calls.addAll(callee.callees().entrySet());
                }
            }
        }
        return unit(reached, expressions);
    }

    private void declare(Prototype prototype) throws SourceException {
        Prototype earlier = known.get(prototype.name());
        boolean isDefined = defined.containsKey(prototype.name());
        if (earlier != null) {
            checkAgrees(prototype, earlier, redefinable && !isDefined);
        }
        if (!isDefined) {
            known.put(prototype.name(), prototype);
        }
    }

    private void define(Item.Definition definition) throws SourceException {
        Prototype prototype = definition.prototype();
        Prototype earlier = known.get(prototype.name());
        if (earlier != null) {
            if (!redefinable && defined.containsKey(prototype.name())) {
                throw new SourceException(
                        prototype.place(),
                        "'" + prototype.name() + "' is already defined on line "
                                + earlier.place().line());
            }
            checkAgrees(prototype, earlier, redefinable);
        }
        defined.put(prototype.name(), new Checked(definition, Checker.check(known, prototype, definition.body())));
        known.put(prototype.name(), prototype);
    }

    /** Even where a function may change, it may not do so under a caller. */
    private void checkAgrees(Prototype prototype, Prototype earlier, boolean mayChange) throws SourceException {
        if (prototype.arity() == earlier.arity()) {
            return;
        }
        String name = prototype.name();
        String conflict = "'" + name + "' takes " + Checker.arguments(earlier.arity()) + " on line "
                + earlier.place().line();
        if (!mayChange) {
            throw new SourceException(prototype.place(), conflict);
        }
        for (var caller : defined.entrySet()) {
            if (!caller.getKey().equals(name) && caller.getValue().callees().containsKey(name)) {
                throw new SourceException(prototype.place(), conflict + ", and '" + caller.getKey() + "' calls it so");
            }
        }
    }

    private static void checkExternal(String name, Place call, Predicate<String> provided) throws SourceException {
        Optional<String> meant = Library.meantBy(name);
        if (meant.isPresent()) {
            throw new SourceException(call, "C's '" + name + "' does not work on doubles; use '" + meant.get() + "'");
        }
        if (!provided.test(name)) {
            throw new SourceException(call, "'" + name + "' is declared, but neither defined nor in the C library");
        }
        if (Library.arity(name).isEmpty()) {
            throw new SourceException(call, "C's '" + name + "' is not a function of doubles, so it cannot be called");
        }
    }

    private static void checkArity(Prototype prototype) throws SourceException {
        String name = prototype.name();
        int arity = Library.arity(name).orElse(prototype.arity());
        if (arity != prototype.arity()) {
            throw new SourceException(
                    prototype.place(),
                    "the library's '" + name + "' takes " + Checker.arguments(arity) + ", not " + prototype.arity());
        }
    }

    private Unit unit(Set<String> names, List<Expr> expressions) throws SourceException {
        List<Prototype> externs = new ArrayList<>();
        List<Item.Definition> definitions = new ArrayList<>();
        for (Prototype prototype : known.values()) {
            if (!names.contains(prototype.name())) {
                continue;
            }
            Checked checked = defined.get(prototype.name());
            if (checked == null) {
                checkArity(prototype);
                externs.add(prototype);
            } else {
                definitions.add(checked.definition());
            }
        }
        return new Unit(externs, definitions, expressions);
    }
}
