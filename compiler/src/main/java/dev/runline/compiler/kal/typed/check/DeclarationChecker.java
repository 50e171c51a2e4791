package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.typed.check.Specializer.Instance;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.Composite.Field;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.syntax.Declaration;
import dev.runline.compiler.kal.typed.syntax.Declaration.Def;
import dev.runline.compiler.kal.typed.syntax.Declaration.Extension;
import dev.runline.compiler.kal.typed.syntax.Declaration.TypeDef;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.List;
import java.util.Map;

/** The rules for declarations. Whatever is not generic is also put up for checking, whether it is used or not. */
final class DeclarationChecker {
    private final Tables tables;
    private final Specializer specializer;

    DeclarationChecker(Tables tables) {
        this.tables = tables;
        this.specializer = tables.specializer;
    }

    void check(Declaration declaration) {
        if (declaration instanceof Def function) {
            if (tables.types.has(function.name())) {
                throw new TypeError(function.place(), "there is already a type named '" + function.name() + "'");
            }
            check(function, tables.defs.functions(function.place(), function.name()));
        } else if (declaration instanceof Extension extension) {
            checkMethods(tables.defs.target(extension), extension.methods());
        } else if (declaration instanceof TypeDef written
                && tables.types.open(written.place(), written.name()) instanceof Composite type) {
            for (Field field : type.fields()) {
                checkDefault(field.declaration(), TypeTable.bindings(field.owner()));
            }
            checkMethods(type, written.methods());
            checkOverrides(type);
        }
    }

    private void checkMethods(KalType owner, List<Def> methods) {
        methods.forEach(method -> check(method, tables.defs.ownMethods(owner)));
    }

    /** The siblings are declared beside the function, which is one of them. */
    private void check(Def def, List<Template> siblings) {
        List<Template> overloads = siblings.stream()
                .filter(other -> other.def().name().equals(def.name()) && !other.inPrelude())
                .toList();
        int index =
                overloads.stream().map(other -> other.def().place()).toList().indexOf(def.place());
        Template template = overloads.get(index);
        Instance instance = signature(template);
        for (Template earlier : overloads.subList(0, index)) {
            if (earlier.def().typeParameters().size() == def.typeParameters().size()
                    && specializer
                            .specialize(earlier, instance.typeArguments())
                            .routine()
                            .parameterTypes()
                            .equals(instance.routine().parameterTypes())) {
                throw new TypeError(
                        def.place(),
                        instance.routine() + " is already defined at "
                                + earlier.def().place());
            }
        }
        boolean mayBeAbstract = template.isVirtual()
                && template.owner() instanceof Composite owner
                && owner.declaration().isAbstract();
        if (template.isAbstract() && !mayBeAbstract) {
            throw new TypeError(
                    def.place(), template.name() + " needs a body; only a method of an abstract class has none");
        } else if (def.name().equals("__init__") && !def.hasSelf()) {
            throw new TypeError(def.place(), "'__init__' needs 'self' as its first parameter");
        }
        def.parameters().forEach(parameter -> checkDefault(parameter, instance.bindings()));
        if (instance.bindings().isEmpty()) {
            specializer.require(instance, def.place());
        }
    }

    private void checkDefault(Variable variable, Map<String, KalType> bindings) {
        if (variable.initial() != null && bindings.isEmpty()) {
            specializer.defaultValue(variable.place(), variable, bindings);
        }
    }

    private void checkOverrides(Composite type) {
        for (KalType owner : type.lineage()) {
            for (Template method : tables.defs.ownMethods(owner)) {
                if (method.isVirtual()) {
                    Instance chosen = specializer.override(type, signature(method));
                    if (chosen.template().isAbstract() && !type.declaration().isAbstract()) {
                        throw new TypeError(
                                type.declaration().place(),
                                type + " must define the abstract method " + chosen.routine()
                                        + ", or be abstract itself");
                    }
                }
            }
        }
    }

    private Instance signature(Template template) {
        Def def = template.def();
        return specializer.specialize(template, TypeTable.placeholders(def.place(), def.typeParameters()));
    }
}
