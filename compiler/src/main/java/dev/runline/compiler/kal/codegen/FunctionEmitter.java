package dev.runline.compiler.kal.codegen;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.ir.Argument;
import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.ConstantFP;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.PhiNode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.kal.check.Scope;
import dev.runline.compiler.kal.syntax.Expr;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.Prototype;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes the body of one function. Every variable is a stack slot, which the optimizer turns into registers. */
final class FunctionEmitter {
    private final Map<String, Function> functions;
    private final Function function;
    private final Type number;

    /** Holds the place for the slots at the start of the entry block, until the body is done. */
    private final Instruction slotsEnd;

    private BasicBlock block;

    private FunctionEmitter(Map<String, Function> functions, Function function) {
        this.functions = functions;
        this.function = function;
        this.number = function.module().doubleType();
        this.block = function.addBlock("entry");
        this.slotsEnd = Builder.atEnd(block).alloca(number);
    }

    static void emit(Map<String, Function> functions, Function function, List<Expr.Name> parameters, Expr body) {
        new FunctionEmitter(functions, function).emitBody(parameters, body);
    }

    private void emitBody(List<Expr.Name> parameters, Expr body) {
        Scope<Value> scope = new Scope<>();
        List<Argument> arguments = function.arguments();
        for (int i = 0; i < parameters.size(); i++) {
            arguments.get(i).setName(parameters.get(i).text());
            // Without a line, so that a breakpoint on the function stops in its body.
            scope = bind(parameters.get(i), arguments.get(i), scope, Builder.atEnd(block));
        }
        Value result = emit(body, scope);
        at(body.place()).ret(result);
        slotsEnd.erase();
    }

    private Value emit(Expr expression, Scope<Value> scope) {
        if (expression instanceof Expr.Literal literal) {
            return constant(literal.value());
        } else if (expression instanceof Expr.Name name) {
            return at(name.place()).load(number, slot(name, scope));
        } else if (expression instanceof Expr.Call call) {
            List<Value> arguments = new ArrayList<>();
            for (Expr argument : call.arguments()) {
                arguments.add(emit(argument, scope));
            }
            return call(call.place(), call.callee(), arguments);
        } else if (expression instanceof Expr.Chain chain) {
            Value value = emit(chain.first(), scope);
            for (Expr.Link link : chain.links()) {
                value = operate(link, value, emit(link.operand(), scope));
            }
            return value;
        } else if (expression instanceof Expr.Assign assign) {
            Value value = emit(assign.value(), scope);
            at(assign.place()).store(value, slot(assign.target(), scope));
            return value;
        } else if (expression instanceof Expr.If choice) {
            return choose(choice, scope);
        } else if (expression instanceof Expr.For loop) {
            return loop(loop, scope);
        }
        Expr.Var variables = (Expr.Var) expression;
        Scope<Value> inner = scope;
        for (Expr.Binding binding : variables.bindings()) {
            inner = bind(binding.name(), emit(binding.value(), inner), inner);
        }
        return emit(variables.body(), inner);
    }

    private Value operate(Expr.Link link, Value left, Value right) {
        Builder builder = at(link.place());
        return switch (link.operator()) {
            case "+" -> builder.binary(Opcode.FADD, left, right);
            case "-" -> builder.binary(Opcode.FSUB, left, right);
            case "*" -> builder.binary(Opcode.FMUL, left, right);
            case "<" -> builder.cast(Opcode.UI_TO_FP, builder.compare(Predicate.FULT, left, right), number);
            default -> call(link.place(), Prototype.functionOf(link.operator()).orElseThrow(), List.of(left, right));
        };
    }

    private Value call(Place place, String callee, List<Value> arguments) {
        return at(place).call(requireNonNull(functions.get(callee)), arguments);
    }

    private Value choose(Expr.If choice, Scope<Value> scope) {
        Value condition = truth(choice.condition(), scope);
        Builder fork = at(choice.place());
        BasicBlock then = begin("then");
        Value thenValue = emit(choice.then(), scope);
        BasicBlock thenEnd = block;
        BasicBlock otherwise = begin("else");
        Value elseValue = emit(choice.otherwise(), scope);
        BasicBlock elseEnd = block;
        BasicBlock join = begin("endif");
        fork.branch(condition, then, otherwise);
        at(thenEnd, choice.then().place()).branch(join);
        at(elseEnd, choice.otherwise().place()).branch(join);
        PhiNode result = at(choice.place()).phi(number);
        result.addIncoming(thenValue, thenEnd);
        result.addIncoming(elseValue, elseEnd);
        return result;
    }

    /** The body comes first, then the step, then the condition, and only then does the variable advance. */
    private Value loop(Expr.For loop, Scope<Value> outer) {
        Expr.Name counter = loop.start().name();
        Scope<Value> scope = bind(counter, emit(loop.start().value(), outer), outer);
        Builder before = at(loop.place());
        BasicBlock top = begin("loop");
        before.branch(top);
        emit(loop.body(), scope);
        Value step = emit(loop.step(), scope);
        Value again = truth(loop.condition(), scope);
        Builder latch = at(loop.place());
        Value slot = slot(counter, scope);
        latch.store(latch.binary(Opcode.FADD, latch.load(number, slot), step), slot);
        latch.branch(again, top, begin("endloop"));
        return constant(0);
    }

    private Value truth(Expr condition, Scope<Value> scope) {
        Value value = emit(condition, scope);
        return at(condition.place()).compare(Predicate.FONE, value, constant(0));
    }

    private Scope<Value> bind(Expr.Name name, Value value, Scope<Value> scope) {
        return bind(name, value, scope, at(name.place()));
    }

    private Scope<Value> bind(Expr.Name name, Value value, Scope<Value> scope, Builder builder) {
        Value slot = Builder.before(slotsEnd).alloca(number);
        slot.setName(name.text() + ".slot");
        builder.store(value, slot);
        return scope.with(name.text(), slot);
    }

    private static Value slot(Expr.Name name, Scope<Value> scope) {
        return scope.find(name.text()).orElseThrow();
    }

    private Value constant(double value) {
        return ConstantFP.of(number, value);
    }

    private BasicBlock begin(String name) {
        block = function.addBlock(name);
        return block;
    }

    private Builder at(Place place) {
        return at(block, place);
    }

    private static Builder at(BasicBlock block, Place place) {
        Builder builder = Builder.atEnd(block);
        builder.setLocation(place.line(), place.column());
        return builder;
    }
}
