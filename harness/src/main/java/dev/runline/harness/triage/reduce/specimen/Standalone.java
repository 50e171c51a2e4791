package dev.runline.harness.triage.reduce.specimen;

import dev.runline.harness.triage.reduce.ir.ControlFlow;
import dev.runline.harness.triage.reduce.ir.IrBlock;
import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrOperand;
import dev.runline.harness.triage.reduce.ir.IrOperation;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import dev.runline.harness.triage.reduce.machine.CheckedRun;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Rewrites functions so that they call nothing unknown, and have one meaning on every machine. */
final class Standalone {
    /** LLVM leaves their last bits to the C library. */
    private static final Pattern INEXACT =
            Pattern.compile("@llvm\\.(a?(sin|cos|tan)|pow|exp|log|threadlocal|trap|ubsantrap).*");

    private final IrModule module;
    private final Map<String, String> variables = new LinkedHashMap<>();
    private final Map<String, String> results = new HashMap<>();

    Standalone(IrModule module) {
        this.module = module;
    }

    /** The lines of the variables that the rewritten functions need. */
    Map<String, String> variables() {
        return variables;
    }

    IrFunction of(IrFunction function) {
        results.clear();
        IrFunction calling = ControlFlow.repaired(function.rewritten(Standalone::withoutUnwinding));
        var blocks = new ArrayList<IrBlock>();
        for (IrBlock block : calling.blocks()) {
            IrBlock alone = block.with(block.instructions().stream()
                    .flatMap(each -> rewritten(each).stream())
                    .toList());
            // It may have followed a call of exit.
            blocks.add(
                    block.terminator().is("unreachable")
                                    && !alone.instructions().equals(block.instructions())
                            ? alone.endingIn(List.of(returnOfZero(function.resultType(module))))
                            : alone);
        }
        return new IrFunction(
                        function.before().replace("available_externally ", ""),
                        function.name(),
                        function.parameters(),
                        function.after().replaceFirst(" personality ptr \\S+", ""),
                        blocks)
                .replacing(results);
    }

    static IrInstruction returnOfZero(IrType type) {
        return new IrInstruction(
                "", type.kind() == IrType.Kind.VOID ? "ret void" : "ret " + type.text() + " " + type.zero());
    }

    private static List<IrInstruction> withoutUnwinding(IrInstruction each) {
        return each.is("invoke")
                ? List.of(
                        new IrInstruction(
                                each.name(),
                                "call"
                                        + each.text()
                                                .substring(
                                                        "invoke".length(),
                                                        each.text().lastIndexOf(" to label "))),
                        new IrInstruction("", "br label " + each.successors().get(0)))
                : List.of(each);
    }

    private List<IrInstruction> rewritten(IrInstruction each) {
        IrOperation call;
        try {
            call = each.operation(module);
        } catch (UnknownIrException e) {
            return List.of(each);
        }
        String callee = call.callee();
        if (callee.startsWith("@llvm.fmuladd.")) {
            // It may be fused or not.
            List<String> in = each.arguments().stream()
                    .map(argument -> argument.substring(call.type().text().length()))
                    .toList();
            String product = "%product" + Integer.toHexString(each.name().hashCode());
            return List.of(
                    new IrInstruction(product, "fmul " + call.type().text() + in.get(0) + "," + in.get(1)),
                    new IrInstruction(each.name(), "fadd " + call.type().text() + " " + product + "," + in.get(2)));
        }
        boolean known = callee.isEmpty()
                || module.functions().containsKey(callee)
                || (CheckedRun.knows(callee) && !INEXACT.matcher(callee).matches());
        return known ? List.of(each) : recorded(each.name(), call);
    }

    /** In a call's place, its arguments are left where the driver can see them. Whole numbers add up over the calls. */
    private List<IrInstruction> recorded(String name, IrOperation call) {
        var stores = new ArrayList<IrInstruction>();
        String result = call.type().zero();
        for (IrOperand operand : call.operands().subList(1, call.operands().size())) {
            if (operand instanceof IrOperand.Named argument) {
                String type = argument.type().text();
                boolean passesThrough =
                        call.operands().size() == 2 && type.equals(call.type().text());
                result = passesThrough ? results.getOrDefault(argument.name(), argument.name()) : result;
                if (argument.name().startsWith("%") && !passesThrough) {
                    String variable = module.freshName("@seen" + variables.size() + ".");
                    String local = "%" + variable.substring(1);
                    variables.put(variable, variable + " = global " + type + " zeroinitializer, align 16");
                    boolean adds = argument.type().kind() == IrType.Kind.INTEGER;
                    if (adds) {
                        stores.add(new IrInstruction(local + "old", "load " + type + ", ptr " + variable));
                        stores.add(new IrInstruction(
                                local + "sum", "add " + type + " " + local + "old, " + argument.name()));
                    }
                    stores.add(new IrInstruction(
                            "",
                            "store " + type + " " + (adds ? local + "sum" : argument.name()) + ", ptr " + variable));
                }
            }
        }
        results.put(name, result);
        return stores;
    }
}
