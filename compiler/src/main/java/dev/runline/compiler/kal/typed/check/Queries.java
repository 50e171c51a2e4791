package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.Composite.Field;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.Union;
import dev.runline.compiler.kal.typed.syntax.Declaration.TypeDef;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Expression.Application;
import dev.runline.compiler.kal.typed.syntax.Expression.CallArgument;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import dev.runline.compiler.kal.typed.syntax.Expression.Infix;
import dev.runline.compiler.kal.typed.syntax.Expression.Member;
import dev.runline.compiler.kal.typed.syntax.Expression.Prefix;
import dev.runline.compiler.kal.typed.syntax.Expression.Scalar;
import dev.runline.compiler.kal.typed.syntax.Expression.Subscript;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Answers what stands in {{ }}. An answer is a type, a Boolean, a Long, a String, or a list of types or of names. */
final class Queries {
    private final TypeTable types;
    private final DefTable defs;
    private final Map<String, KalType> bindings;

    Queries(TypeTable types, DefTable defs, Map<String, KalType> bindings) {
        this.types = types;
        this.defs = defs;
        this.bindings = bindings;
    }

    Object answer(Expression question) {
        if (question instanceof Scalar scalar) {
            return scalar.value();
        } else if (question instanceof Identifier name && !bindings.containsKey(name.name())) {
            return types.open(name.place(), name.name());
        } else if (question instanceof Prefix not && not.operator().equals("not")) {
            return !truth(not.operand());
        } else if (question instanceof Infix infix) {
            return infix(infix);
        } else if (question instanceof Member member) {
            return ask(member, List.of());
        } else if (question instanceof Application call && call.callee() instanceof Member member) {
            return ask(
                    member, call.arguments().stream().map(CallArgument::value).toList());
        } else if (question instanceof Subscript item && item.target() instanceof Member) {
            List<?> list = answer(item.target(), List.class, "a list");
            long index = answer(item.indices().get(0), Long.class, "an int");
            if (index < 0 || index >= list.size() || item.indices().size() > 1) {
                throw new TypeError(item.indices().get(0).place(), "the list " + list + " has no such element");
            }
            return list.get((int) index);
        }
        return types.resolve(question, bindings);
    }

    /** Nil is false, as the superclass of a class that has none. */
    boolean truth(Expression question) {
        Object answer = answer(question);
        return !List.of(false, 0L, 0.0, "", List.of(), Primitive.NIL).contains(answer);
    }

    private Object infix(Infix infix) {
        return switch (infix.operator()) {
            case "and" -> truth(infix.left()) && truth(infix.right());
            case "or" -> truth(infix.left()) || truth(infix.right());
            case "|" -> Union.of(List.of(type(infix.left()), type(infix.right())));
            case "==" -> answer(infix.left()).equals(answer(infix.right()));
            case "!=" -> !answer(infix.left()).equals(answer(infix.right()));
            case "<=", "is" -> isBelow(infix.left(), infix.right(), false);
            case "<" -> isBelow(infix.left(), infix.right(), true);
            case ">=" -> isBelow(infix.right(), infix.left(), false);
            case ">" -> isBelow(infix.right(), infix.left(), true);
            default -> throw new TypeError(infix.place(), "a query has no '" + infix.operator() + "'; use it outside");
        };
    }

    private boolean isBelow(Expression lower, Expression upper, boolean strictly) {
        Object low = answer(lower);
        if (low instanceof Long number) {
            long limit = answer(upper, Long.class, "an int");
            return strictly ? number < limit : number <= limit;
        }
        KalType high = type(upper);
        return as(KalType.class, "a type", lower, low).isSubtypeOf(high) && !(strictly && low.equals(high));
    }

    private Object ask(Member query, List<Expression> arguments) {
        String name = query.name();
        int wanted = name.equals("overrides") ? 2 : name.equals("has_method") ? 1 : 0;
        if (arguments.size() != wanted) {
            String form = List.of("no arguments", "a method's name", "a type and a method's name")
                    .get(wanted);
            throw new TypeError(query.place(), "the query '" + name + "' takes " + form);
        }
        Object subject = answer(query.target());
        if (subject instanceof List<?> list && name.equals("size")) {
            return (long) list.size();
        }
        KalType type = as(KalType.class, "a type", query.target(), subject);
        List<KalType> ancestors = type.lineage().subList(1, type.lineage().size());
        return switch (name) {
            case "name" -> type.toString();
            case "size" -> (long) type.layout().size();
            case "has_inner_pointers" -> type.layout().hasInnerPointers();
            case "abstract" ->
                type instanceof Composite composite && composite.declaration().isAbstract();
            case "superclass" -> ancestors.isEmpty() ? Primitive.NIL : ancestors.get(0);
            case "ancestors" -> ancestors;
            case "subclasses" -> subclasses(query.place(), type);
            case "all_subclasses" -> descendants(query.place(), type).toList();
            case "instance_vars" ->
                type instanceof Composite composite
                        ? composite.fields().stream().map(Field::name).toList()
                        : List.of();
            case "methods" -> methods(type);
            case "has_method" -> hasMethod(type, text(arguments.get(0)));
            case "overrides" -> overrides(type, type(arguments.get(0)), text(arguments.get(1)));
            case "type_vars" -> type.typeArguments();
            case "nilable" -> Primitive.NIL.isSubtypeOf(type);
            case "union_types" -> type.members();
            default -> throw new TypeError(query.place(), "unknown query '" + name + "'");
        };
    }

    /** A generic subclass gets the arguments that make it one, and stays open where any would do. */
    private List<KalType> subclasses(Place place, KalType type) {
        List<KalType> found = new ArrayList<>();
        for (TypeDef other : types.declarations()) {
            Expression base = other.base();
            if (base != null) {
                List<KalType> arguments = types.infer(other.typeParameters(), List.of(base), List.of(type), Map.of())
                        .orElseGet(() -> TypeTable.placeholders(place, other.typeParameters()));
                KalType candidate = types.named(place, other.name(), arguments);
                if (candidate.lineage().indexOf(type) == 1) {
                    found.add(candidate);
                }
            }
        }
        return found;
    }

    private Stream<KalType> descendants(Place place, KalType type) {
        return subclasses(place, type).stream()
                .flatMap(child -> Stream.concat(Stream.of(child), descendants(place, child)));
    }

    /** Without the {@code __str__} that the prelude lends to every class. */
    private List<String> methods(KalType type) {
        return defs.ownMethods(type).stream()
                .filter(method -> !(method.inPrelude() && type instanceof Composite))
                .map(method -> method.def().name())
                .distinct()
                .toList();
    }

    private boolean hasMethod(KalType type, String name) {
        return type.members().stream()
                .allMatch(member -> member.lineage().stream()
                        .anyMatch(owner -> methods(owner).contains(name)));
    }

    private boolean overrides(KalType type, KalType base, String name) {
        return type.isSubtypeOf(base)
                && hasMethod(base, name)
                && type.lineage().stream()
                        .takeWhile(owner -> !owner.equals(base))
                        .anyMatch(owner -> methods(owner).contains(name));
    }

    private KalType type(Expression question) {
        return answer(question, KalType.class, "a type");
    }

    private String text(Expression question) {
        return answer(question, String.class, "a string");
    }

    private <T> T answer(Expression question, Class<T> kind, String wanted) {
        return as(kind, wanted, question, answer(question));
    }

    private static <T> T as(Class<T> kind, String wanted, Expression question, Object answer) {
        if (!kind.isInstance(answer)) {
            String found = answer instanceof String ? "\"" + answer + "\"" : answer.toString();
            throw new TypeError(question.place(), "expected " + wanted + ", but this is " + found);
        }
        return kind.cast(answer);
    }
}
