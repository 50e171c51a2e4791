package dev.runline.compiler.kal.typed.check;

/** The parts of the checker that all routines share. */
final class Tables {
    final TypeTable types = new TypeTable();
    final DefTable defs = new DefTable(types);
    final Specializer specializer = new Specializer(types, defs);
    final Overloads overloads = new Overloads(types, specializer);
    final Constructors constructors = new Constructors(types, defs, specializer, overloads);
    final Members members = new Members(defs, overloads);
    final MagicMethods magic = new MagicMethods(members);
}
