package dev.runline.compiler.kal.typed.syntax;

import dev.runline.compiler.kal.syntax.Lines;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.kal.syntax.Token;
import dev.runline.compiler.kal.syntax.Token.Kind;
import dev.runline.compiler.kal.typed.syntax.Declaration.Def;
import dev.runline.compiler.kal.typed.syntax.Declaration.Extension;
import dev.runline.compiler.kal.typed.syntax.Declaration.TypeDef;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import dev.runline.compiler.kal.typed.syntax.Statement.Assignment;
import dev.runline.compiler.kal.typed.syntax.Statement.ExpressionStatement;
import dev.runline.compiler.kal.typed.syntax.Statement.ForLoop;
import dev.runline.compiler.kal.typed.syntax.Statement.IfElse;
import dev.runline.compiler.kal.typed.syntax.Statement.LoopExit;
import dev.runline.compiler.kal.typed.syntax.Statement.Return;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import dev.runline.compiler.kal.typed.syntax.Statement.WhileLoop;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Parses declarations and statements by recursive descent. */
public final class FileParser {
    private final TokenCursor tokens;
    private final OperatorParser operators;

    private FileParser(TokenCursor tokens) {
        this.tokens = tokens;
        this.operators = new OperatorParser(tokens);
    }

    public static List<Declaration> parse(String file, Lines lines) throws IOException, SourceException {
        FileParser parser = new FileParser(new TokenCursor(Tokenizer.tokens(file, lines)));
        List<Declaration> declarations = new ArrayList<>();
        while (parser.tokens.peek().kind() != Kind.END) {
            if (!parser.tokens.skip(";")) {
                declarations.add(parser.declaration());
            }
        }
        return declarations;
    }

    private Declaration declaration() throws SourceException {
        if (tokens.peek().is("def")) {
            return def(false);
        }
        if (tokens.skip("extend")) {
            Expression target = operators.type();
            List<Variable> fields = new ArrayList<>();
            List<Def> methods = members(fields);
            if (!fields.isEmpty()) {
                throw new SourceException(fields.get(0).place(), "'extend' adds only methods, not fields");
            }
            return new Extension(target, methods);
        }
        boolean isAbstract = tokens.skip("abstract");
        boolean isClass = tokens.skip("class");
        if (!isClass && (isAbstract || !tokens.skip("record"))) {
            throw tokens.peek().unexpected(isAbstract ? "'class'" : "'def', 'record', 'class' or 'extend'");
        }
        Token name = tokens.name("the name of the type");
        List<String> parameters = typeParameters();
        Expression base = tokens.skip(":") ? operators.type() : null;
        List<Variable> fields = new ArrayList<>();
        List<Def> methods = members(fields);
        return new TypeDef(name.place(), name.text(), parameters, isClass, isAbstract, base, fields, methods);
    }

    /** Returns the methods, and adds to the fields. */
    private List<Def> members(List<Variable> fields) throws SourceException {
        List<Def> methods = new ArrayList<>();
        tokens.expect("{");
        while (!tokens.skip("}")) {
            if (tokens.peek().kind() == Kind.NAME) {
                fields.add(typedVariable("a field", fields));
                tokens.expect(";");
            } else if (tokens.peek().is("def") || tokens.peek(1).is("def")) {
                methods.add(method());
            } else if (!tokens.skip(";")) {
                throw tokens.peek().unexpected("a field, a method or '}'");
            }
        }
        return methods;
    }

    /** The words before 'def' are optional: they only say what a missing self or body says too. */
    private Def method() throws SourceException {
        boolean isStatic = tokens.skip("static");
        boolean isAbstract = tokens.skip("abstract");
        Def method = def(!isStatic);
        if (isAbstract && method.body() != null) {
            throw new SourceException(method.place(), "an abstract method has no body");
        }
        return method;
    }

    private Def def(boolean maySelf) throws SourceException {
        tokens.expect("def");
        Token name = tokens.name("the name of the function");
        List<String> typeParameters = typeParameters();
        tokens.expect("(");
        boolean hasSelf = maySelf && tokens.skip("self");
        if (hasSelf && !tokens.skip(",") && !tokens.peek().is(")")) {
            throw tokens.peek().unexpected("',' or ')' after 'self'");
        }
        List<Variable> parameters = new ArrayList<>();
        tokens.list(")", () -> parameters.add(typedVariable("a parameter", parameters)));
        Expression result = tokens.skip("->") ? operators.type() : new Identifier(name.place(), "nil");
        List<Statement> body = tokens.skip(";") ? null : block();
        return new Def(name.place(), name.text(), typeParameters, hasSelf, parameters, result, body);
    }

    private List<String> typeParameters() throws SourceException {
        List<String> names = new ArrayList<>();
        if (tokens.skip("[")) {
            tokens.list("]", () -> names.add(newName("a type parameter", names).text()));
        }
        return names;
    }

    private Variable typedVariable(String role, List<Variable> earlier) throws SourceException {
        Token name = newName(role, earlier.stream().map(Variable::name).toList());
        if (!tokens.peek().is(":")) {
            throw tokens.peek().unexpected("':' and the type of '" + name.text() + "'");
        }
        return variable(name);
    }

    private Token newName(String role, List<String> taken) throws SourceException {
        Token name = tokens.name("the name of " + role);
        if (name.is("self")) {
            throw new SourceException(
                    name.place(), "'self' is only the first parameter of a method that is not static");
        } else if (name.is("nil") || name.is("super")) {
            throw new SourceException(name.place(), "'" + name.text() + "' cannot be the name of " + role);
        } else if (taken.contains(name.text())) {
            throw new SourceException(name.place(), "there is already " + role + " named '" + name.text() + "'");
        }
        return name;
    }

    private Variable variable(Token name) throws SourceException {
        Expression type = tokens.skip(":") ? operators.type() : null;
        Expression initial = tokens.skip("=") ? operators.expression() : null;
        if (type == null && initial == null) {
            throw tokens.peek().unexpected("':' and a type, or '=' and a value");
        }
        return new Variable(name.place(), name.text(), type, initial);
    }

    private List<Statement> block() throws SourceException {
        tokens.expect("{");
        List<Statement> statements = new ArrayList<>();
        while (!tokens.skip("}")) {
            if (tokens.peek().kind() == Kind.END) {
                throw tokens.peek().unexpected("'}'");
            } else if (!tokens.skip(";")) {
                statements.add(tokens.nested(this::statement));
            }
        }
        return statements;
    }

    private Statement statement() throws SourceException {
        if (tokens.skip("if")) {
            return ifElse();
        } else if (tokens.skip("while")) {
            return new WhileLoop(tokens.peek().place(), operators.expression(), block());
        } else if (tokens.skip("for")) {
            Token name = newName("a variable", List.of());
            tokens.expect("in");
            Expression source = operators.expression();
            Expression end = tokens.skip("..") ? operators.expression() : null;
            return new ForLoop(name.place(), name.text(), source, end, block());
        }
        Statement statement = simpleStatement();
        tokens.expect(";");
        return statement;
    }

    private Statement ifElse() throws SourceException {
        Expression condition = operators.expression();
        List<Statement> then = block();
        boolean hasElse = tokens.skip("else");
        if (tokens.skip(hasElse ? "if" : "elif")) {
            return new IfElse(condition.place(), condition, then, List.of(tokens.nested(this::ifElse)));
        }
        return new IfElse(condition.place(), condition, then, hasElse ? block() : List.of());
    }

    private Statement simpleStatement() throws SourceException {
        Token first = tokens.peek();
        Place place = first.place();
        if (tokens.skip("var")) {
            return variable(newName("a variable", List.of()));
        } else if (tokens.skip("break") || tokens.skip("continue")) {
            return new LoopExit(place, first.is("break"));
        } else if (tokens.skip("return")) {
            return new Return(place, tokens.peek().is(";") ? new Identifier(place, "nil") : operators.expression());
        }
        Expression left = operators.expression();
        Token sign = tokens.peek();
        if (!sign.is("=") && !OperatorParser.isCompoundAssignment(sign)) {
            return new ExpressionStatement(place, left);
        }
        String operator = tokens.take().text().replace("=", "");
        return new Assignment(sign.place(), left, operator, operators.expression());
    }
}
