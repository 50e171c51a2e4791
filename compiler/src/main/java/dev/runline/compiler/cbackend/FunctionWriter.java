package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.BranchInst;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.PhiNode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.ReturnInst;
import dev.runline.compiler.ir.SwitchInst;
import dev.runline.compiler.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a function's blocks as labels and {@code goto}s, with the phis as copies on the edges. */
final class FunctionWriter {
    private final Translation unit;
    private final Map<BasicBlock, List<Instruction>> blocks = new LinkedHashMap<>();
    private final Map<Edge, Map<PhiNode, Value>> copies = new HashMap<>();
    private final Frame frame;
    private final Body body;

    private record Edge(BasicBlock from, BasicBlock to) {}

    private FunctionWriter(Translation unit, Function function) {
        this.unit = unit;
        for (BasicBlock block : function) {
            List<Instruction> instructions = block.instructions();
            blocks.put(block, instructions);
            for (Instruction instruction : instructions) {
                if (instruction instanceof PhiNode phi) {
                    noteCopies(phi, block);
                }
            }
        }
        // First, since the types of their values would be refused with less to say.
        blocks.values().forEach(instructions -> instructions.forEach(FunctionWriter::requireSupported));
        this.frame = new Frame(unit, function, blocks);
        this.body = frame.body;
    }

    static String define(Translation unit, Function function) {
        if (function.hasAttribute("naked") || function.hasEntryData()) {
            throw new UntranslatableException(function.hasEntryData() ? "prefix or prologue data" : "a naked function");
        }
        return new FunctionWriter(unit, function).write(function);
    }

    private String write(Function function) {
        InstructionWriter writer = new InstructionWriter(unit, frame);
        Iterator<BasicBlock> following = blocks.keySet().stream().skip(1).iterator();
        blocks.forEach((block, instructions) -> {
            if (block.isUsed()) {
                body.label(frame.label(block));
            }
            instructions.subList(0, instructions.size() - 1).forEach(writer::write);
            terminate(block, instructions.get(instructions.size() - 1), following.hasNext() ? following.next() : null);
        });
        String head = unit.signatures().of(function).declarator(unit.symbols().name(function), frame.parameterNames());
        return (function.isInternal() ? "static " : "") + head + " " + body;
    }

    private static void requireSupported(Instruction instruction) {
        if (instruction instanceof CallSite call && call.isInlineAssembly()) {
            throw new UntranslatableException("inline assembly");
        }
        switch (instruction.opcode()) {
            case INVOKE, RESUME, LANDING_PAD, CATCH_SWITCH, CATCH_PAD, CATCH_RET, CLEANUP_PAD, CLEANUP_RET ->
                throw new UntranslatableException(
                        "exception handling (" + instruction.opcode().toString().toLowerCase(Locale.ROOT) + ")");
            default -> {}
        }
    }

    private void noteCopies(PhiNode phi, BasicBlock block) {
        List<Value> values = phi.operands();
        List<BasicBlock> sources = phi.incomingBlocks();
        for (int i = 0; i < values.size(); i++) {
            if (!values.get(i).equals(phi)) {
                copies.computeIfAbsent(new Edge(sources.get(i), block), edge -> new LinkedHashMap<>())
                        .put(phi, values.get(i));
            }
        }
    }

    private void terminate(BasicBlock block, Instruction last, @Nullable BasicBlock next) {
        if (last instanceof ReturnInst ret) {
            Signature signature = unit.signatures().of(frame.function);
            String value = signature.returnsFirstParameter()
                    ? " " + frame.parameterNames().get(0)
                    : ret.value()
                            .map(result -> " " + unit.signatures().send(signature.result(), frame.term(result)))
                            .orElse("");
            body.statement("return" + value);
        } else if (last instanceof BranchInst branch) {
            List<BasicBlock> targets = block.successors();
            branch.condition().ifPresent(condition -> jumpIf(frame.term(condition), block, targets.get(0)));
            BasicBlock otherwise = targets.get(targets.size() - 1);
            if (otherwise.equals(next)) {
                copyPhis(block, otherwise);
            } else {
                jump(block, otherwise);
            }
        } else if (last instanceof SwitchInst choice) {
            writeSwitch(block, choice);
        } else if (last.opcode() == Opcode.INDIRECT_BR) {
            body.block("switch (" + Syntax.cast("u64", frame.term(last.operand(0))) + ")", () -> {
                for (BasicBlock target : new LinkedHashSet<>(block.successors())) {
                    body.label("case " + unit.constants().number(target));
                    jump(block, target);
                }
            });
            body.statement("__builtin_unreachable()");
        } else if (last.opcode() == Opcode.UNREACHABLE) {
            body.statement("__builtin_unreachable()");
        } else {
            throw new UntranslatableException("the instruction " + last.opcode());
        }
    }

    private void writeSwitch(BasicBlock block, SwitchInst choice) {
        Term condition = frame.term(choice.condition());
        if (ValueTypes.isWide(condition.type())) {
            for (SwitchInst.Case each : choice.cases()) {
                jumpIf(
                        unit.operators().integers.compare(Predicate.EQ, condition, frame.term(each.value())),
                        block,
                        each.target());
            }
        } else {
            Map<BasicBlock, List<Term>> values = new LinkedHashMap<>();
            for (SwitchInst.Case each : choice.cases()) {
                values.computeIfAbsent(each.target(), target -> new ArrayList<>())
                        .add(frame.term(each.value()));
            }
            body.block(
                    "switch (" + condition + ")",
                    () -> values.forEach((target, cases) -> {
                        cases.forEach(value -> body.label("case " + value));
                        jump(block, target);
                    }));
        }
        jump(block, choice.defaultTarget());
    }

    private void jumpIf(Term condition, BasicBlock from, BasicBlock to) {
        if (copies.containsKey(new Edge(from, to))) {
            body.block("if (" + condition + ")", () -> jump(from, to));
        } else {
            body.statement("if (" + condition + ") goto " + frame.label(to));
        }
    }

    private void jump(BasicBlock from, BasicBlock to) {
        copyPhis(from, to);
        body.statement("goto " + frame.label(to));
    }

    /** The phis of a block take their values all at once, so one that another reads is saved first. */
    private void copyPhis(BasicBlock from, BasicBlock to) {
        Map<PhiNode, Value> edge = copies.getOrDefault(new Edge(from, to), Map.of());
        Map<PhiNode, Term> sources = new LinkedHashMap<>();
        edge.forEach((phi, value) -> {
            boolean overwritten = value instanceof PhiNode earlier && sources.containsKey(earlier);
            sources.put(phi, overwritten ? body.temporary(frame.term(value)) : frame.term(value));
        });
        sources.forEach((phi, value) -> body.assign(frame.term(phi), value));
    }
}
