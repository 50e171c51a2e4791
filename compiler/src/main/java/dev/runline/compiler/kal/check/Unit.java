package dev.runline.compiler.kal.check;

import dev.runline.compiler.kal.syntax.Expr;
import dev.runline.compiler.kal.syntax.Item;
import dev.runline.compiler.kal.syntax.Prototype;
import java.util.List;

/** What goes into one module. Every function that it calls is among its externs or its definitions. */
public record Unit(List<Prototype> externs, List<Item.Definition> definitions, List<Expr> expressions) {}
