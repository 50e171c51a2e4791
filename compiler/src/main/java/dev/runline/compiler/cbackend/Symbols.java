package dev.runline.compiler.cbackend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.Global;
import dev.runline.compiler.ir.GlobalAlias;
import dev.runline.compiler.ir.GlobalVariable;
import dev.runline.compiler.ir.Linkage;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Visibility;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The C names of a module's globals, and what their declarations tell the linker. */
final class Symbols {
    /** Without the character that stands for bytes which are not UTF-8. */
    private static final Pattern ASSEMBLER_NAME = Pattern.compile("(?![\\d$])[\\w.$\\P{ASCII}&&[^\\uFFFD]]+");

    final Identifiers scope = new Identifiers(null);

    private final Map<Global, String> names = new HashMap<>();
    private final Set<Global> referenced = new HashSet<>();
    private final Set<Constant> kept = new HashSet<>();

    Symbols(Module module, List<Global> globals) {
        // Those that the linker sees get the first choice.
        for (Global global : globals) {
            if (!global.isInternal() && Identifiers.isLegal(global.name())) {
                names.put(global, scope.claim(global.name()));
            }
        }
        for (Global global : globals) {
            names.computeIfAbsent(global, key -> scope.claim(global.name()));
        }
        for (String list : List.of("llvm.used", "llvm.compiler.used")) {
            module.global(list).flatMap(GlobalVariable::initializer).ifPresent(array -> kept.addAll(array.elements()));
        }
    }

    /** A body that is only there for the optimizer to look at is not written. */
    static boolean isDefined(Global global) {
        return !global.isDeclaration() && global.linkage() != Linkage.AVAILABLE_EXTERNALLY;
    }

    /** Whether a definition in another module may take its place. */
    static boolean isWeak(Global global) {
        return switch (global.linkage()) {
            case LINKONCE, LINKONCE_ODR, WEAK, WEAK_ODR, EXTERN_WEAK -> true;
            default -> false;
        };
    }

    /** Its name, which the C file then has to declare. */
    String name(Global global) {
        referenced.add(global);
        return requireNonNull(names.get(global));
    }

    boolean isReferenced(Global global) {
        return referenced.contains(global);
    }

    /** Its name in the object file, as a string literal. */
    String symbol(Global global) {
        return Syntax.quote(unquotedSymbol(global).getBytes(UTF_8));
    }

    /** Puts the storage class, the attributes and the symbol around a type and a name. */
    String declaration(Global global, String declarator, List<String> ownAttributes) {
        List<String> attributes = new ArrayList<>(ownAttributes);
        if (isWeak(global)) {
            attributes.add("weak");
        }
        if (global.visibility() != Visibility.DEFAULT) {
            attributes.add("visibility(\"" + global.visibility().name().toLowerCase(Locale.ROOT) + "\")");
        }
        if (isDefined(global)
                && !(global instanceof GlobalAlias)
                && !global.section().isEmpty()) {
            attributes.add("section(" + Syntax.quote(global.section().getBytes(UTF_8)) + ")");
        }
        if (isDefined(global) && kept.contains(global)) {
            attributes.add("used");
        }
        boolean renamed = !unquotedSymbol(global).equals(name(global));
        return Syntax.attributes(attributes) + declarator + (renamed ? " __asm__(" + symbol(global) + ")" : "");
    }

    private String unquotedSymbol(Global global) {
        if (global.isInternal() || global.name().isEmpty()) {
            return name(global);
        }
        // This first character tells LLVM to add no prefix, and ELF has none anyway.
        String symbol = global.name().startsWith("\1") ? global.name().substring(1) : global.name();
        if (!symbol.equals(name(global)) && !ASSEMBLER_NAME.matcher(symbol).matches()) {
            throw new UntranslatableException("an external name that the assembler would need in quotes");
        }
        return symbol;
    }
}
