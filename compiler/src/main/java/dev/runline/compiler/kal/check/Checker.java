package dev.runline.compiler.kal.check;

import dev.runline.compiler.kal.syntax.Expr;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.Prototype;
import dev.runline.compiler.kal.syntax.SourceException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Checks the names and the calls in one function's body or one top-level expression. */
final class Checker {
    private final Map<String, Prototype> known;
    private final @Nullable Prototype self;

    /** Each function that is called, with the first place that calls it. */
    private final Map<String, Place> callees = new LinkedHashMap<>();

    private Checker(Map<String, Prototype> known, @Nullable Prototype self) {
        this.known = known;
        this.self = self;
    }

    /** Returns the functions that the body calls, each with a place that does. */
    static Map<String, Place> check(Map<String, Prototype> known, @Nullable Prototype self, Expr body)
            throws SourceException {
        Scope<Place> scope = new Scope<>();
        for (Expr.Name parameter : self == null ? List.<Expr.Name>of() : self.parameters()) {
            if (scope.find(parameter.text()).isPresent()) {
                throw new SourceException(parameter.place(), "two parameters are named '" + parameter.text() + "'");
            }
            scope = scope.with(parameter.text(), parameter.place());
        }
        Checker checker = new Checker(known, self);
        checker.check(body, scope);
        return checker.callees;
    }

    static String arguments(int count) {
        return count + (count == 1 ? " argument" : " arguments");
    }

    private void check(Expr expression, Scope<Place> scope) throws SourceException {
        if (expression instanceof Expr.Name name && scope.find(name.text()).isEmpty()) {
            String hint = function(name.text()) == null ? "" : "; to call the function, add parentheses";
            throw new SourceException(name.place(), "unknown variable '" + name.text() + "'" + hint);
        } else if (expression instanceof Expr.Call call) {
            checkCall(call);
            checkAll(call.arguments(), scope);
        } else if (expression instanceof Expr.Chain chain) {
            check(chain.first(), scope);
            for (Expr.Link link : chain.links()) {
                Prototype.functionOf(link.operator()).ifPresent(name -> callees.putIfAbsent(name, link.place()));
                check(link.operand(), scope);
            }
        } else if (expression instanceof Expr.Assign assign) {
            checkAll(List.of(assign.target(), assign.value()), scope);
        } else if (expression instanceof Expr.If choice) {
            checkAll(List.of(choice.condition(), choice.then(), choice.otherwise()), scope);
        } else if (expression instanceof Expr.For loop) {
            checkAll(List.of(loop.condition(), loop.step(), loop.body()), bind(loop.start(), scope));
        } else if (expression instanceof Expr.Var variables) {
            Scope<Place> inner = scope;
            for (Expr.Binding binding : variables.bindings()) {
                inner = bind(binding, inner);
            }
            check(variables.body(), inner);
        }
    }

    private void checkAll(List<Expr> expressions, Scope<Place> scope) throws SourceException {
        for (Expr expression : expressions) {
            check(expression, scope);
        }
    }

    private Scope<Place> bind(Expr.Binding binding, Scope<Place> scope) throws SourceException {
        check(binding.value(), scope);
        return scope.with(binding.name().text(), binding.name().place());
    }

    private void checkCall(Expr.Call call) throws SourceException {
        String name = call.callee();
        Prototype callee = function(name);
        if (callee == null) {
            OptionalInt arity = Library.arity(name);
            String cure = arity.isEmpty()
                    ? "; a 'def' or an 'extern' must come before its first use"
                    : "; declare it with 'extern " + name + "("
                            + String.join(" ", List.of("x", "y", "z").subList(0, arity.getAsInt())) + ")'";
            throw new SourceException(call.place(), "unknown function '" + name + "'" + cure);
        }
        if (callee.arity() != call.arguments().size()) {
            throw new SourceException(
                    call.place(),
                    "'" + name + "' takes " + arguments(callee.arity()) + ", not "
                            + call.arguments().size());
        }
        callees.putIfAbsent(name, call.place());
    }

    private @Nullable Prototype function(String name) {
        return self != null && self.name().equals(name) ? self : known.get(name);
    }
}
