package dev.runline.compiler.cbackend;

import dev.runline.compiler.cbackend.Signature.Slot;
import dev.runline.compiler.ir.ArrayType;
import dev.runline.compiler.ir.AttributeList;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.FunctionType;
import dev.runline.compiler.ir.Global;
import dev.runline.compiler.ir.Value;
import java.util.List;

/** Writes calls. */
final class CallWriter {
    private final Translation unit;
    private final Signatures signatures;
    private final Frame frame;
    private final IntrinsicCalls intrinsics;

    CallWriter(Translation unit, Frame frame) {
        this.unit = unit;
        this.signatures = unit.signatures();
        this.frame = frame;
        this.intrinsics = new IntrinsicCalls(unit, frame);
    }

    void write(CallSite call) {
        Value called =
                call.calledValue() instanceof Constant constant ? Constants.resolve(constant) : call.calledValue();
        if (called instanceof Function callee && callee.isIntrinsic()) {
            intrinsics.write(call, callee.name());
            return;
        } else if (call.isMustTail() || call.hasOperandBundles()) {
            throw new UntranslatableException(call.isMustTail() ? "a musttail call" : "an operand bundle");
        }
        List<Term> arguments = frame.terms(call.arguments());
        AttributeList attributes = AttributeList.of(call);
        FunctionType type = call.functionType();
        if (type.isVariadic() && type.parameters().isEmpty() && !arguments.isEmpty()) {
            // C wants a parameter before the dots, and the ABI passes it alike.
            type = FunctionType.variadic(type.result(), List.of(arguments.get(0).type()));
        }
        if (called instanceof Global global && !Symbols.isDefined(global)) {
            signatures.requireForeign(
                    type.result(), arguments.stream().map(Term::type).toList());
        }
        boolean returnsTwice = Frame.returnsTwice(call);
        Signature signature;
        String target;
        if (called instanceof Function callee && callee.valueType().equals(type)) {
            signature = signatures.of(callee);
            target = unit.symbols().name(callee);
        } else if (returnsTwice) {
            throw new UntranslatableException(
                    "a call of a function that returns twice, through a pointer or another type");
        } else {
            signature = signatures.of(type, attributes);
            // C leaves a call through the wrong type undefined, but programs without prototypes rely on the ABI.
            Object address = called instanceof Constant
                    ? unit.operators().prelude.call("ir_opaque", frame.term(called))
                    : frame.term(called);
            target = "(" + Syntax.cast(signature.declarator("(*)", List.of()), address) + ")";
        }
        String expression = Syntax.call(target, send(arguments, signature, attributes));
        String statement = call.isUsed()
                ? frame.term(call) + " = " + signatures.receive(signature.result(), call.type(), expression)
                : expression;
        if (returnsTwice) {
            frame.stack.aroundSetjmp(() -> frame.body.statement(statement));
        } else {
            frame.body.statement(statement);
        }
    }

    private Object[] send(List<Term> arguments, Signature signature, AttributeList attributes) {
        Object[] sent = new Object[arguments.size()];
        for (int i = 0; i < sent.length; i++) {
            Term argument = arguments.get(i);
            boolean variadic = i >= signature.parameters().size();
            Slot slot = variadic
                    ? signatures.parameter(argument.type(), attributes.parameter(i))
                    : signature.parameters().get(i);
            // C would make a variadic float a double, but passes a structure of one as it is.
            sent[i] = variadic && slot.typeName().equals("float")
                    ? unit.operators().types.compose(ArrayType.of(argument.type(), 1), index -> argument)
                    : signatures.send(slot, argument);
        }
        return sent;
    }
}
