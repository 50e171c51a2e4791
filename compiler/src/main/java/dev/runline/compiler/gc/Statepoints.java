package dev.runline.compiler.gc;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.gc.Root.InSlot;
import dev.runline.compiler.gc.Root.InValue;
import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.FunctionPass;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.PhiNode;
import dev.runline.compiler.ir.Statepoint;
import dev.runline.compiler.ir.Statistic;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.llvm.StandardError;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Rewrites the calls of each function that is marked {@code gc} as statepoints, which record the references that are
 * live across them. Their "deopt" operands are the number of values, the values, and then a slot and an offset for each
 * reference in a stack slot. Objects never move, so nothing is relocated.
 */
public final class Statepoints implements FunctionPass {
    public static final String NAME = "statepoints";

    /** The pointers of this address space are references. */
    public static final int ADDRESS_SPACE = 1;

    /** LLVM's strategies that find roots through {@code llvm.gcroot}. */
    private static final Set<String> OTHER_STRATEGIES = Set.of("", "shadow-stack", "erlang", "ocaml");

    private static final Statistic CALLS = new Statistic(NAME, "Number of calls rewritten");
    private static final Statistic VALUES = new Statistic(NAME, "Number of live values recorded");
    private static final Statistic WORDS = new Statistic(NAME, "Number of live references in stack slots recorded");

    private final boolean print;
    private final boolean clobber;

    /** Prints the live sets on standard error, and overwrites what is dead, if asked to. */
    public Statepoints(boolean print, boolean clobber) {
        this.print = print;
        this.clobber = clobber;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void runOnFunction(Function function) {
        if (OTHER_STRATEGIES.contains(function.gc())) {
            return;
        }
        ControlFlow flow = new ControlFlow(function);
        List<CallSite> all = flow.instructions().stream()
                .filter(CallSite.class::isInstance)
                .map(CallSite.class::cast)
                .toList();
        if (print) {
            StandardError.println("Live sets of '" + function.name() + "':");
            all.stream().filter(Statepoint::is).forEach(Statepoints::printRecorded);
        }
        List<CallSite> calls =
                all.stream().filter(call -> !Statepoint.neverCollects(call)).toList();
        if (calls.isEmpty()) {
            return;
        }
        calls.forEach(Statepoints::requireRewritable);

        References references = new References(function.module());
        DerivedPointers derived = new DerivedPointers(references, flow);
        derived.defineOperands();
        Effects effects = valueEffects(function, flow, derived);
        StackSlots slots = new StackSlots(function, references, flow, effects);
        Liveness liveness = new Liveness(
                flow,
                effects,
                Stream.concat(calls.stream(), slots.births().stream()).toList());
        Map<CallSite, BitSet> liveSets = new LinkedHashMap<>();
        calls.forEach(call -> liveSets.put(call, liveness.across(call)));

        Map<CallSite, List<Root>> roots = withBases(liveSets, effects, derived);
        if (print) {
            roots.forEach((call, live) -> print(call.calledValue(), live));
        }
        slots.initialize(liveness);
        if (clobber) {
            Clobbering.insert(flow, effects, liveSets);
        }
        slots.eraseLifetimeMarkers();
        rewrite(roots, references);
    }

    private static void requireRewritable(CallSite call) {
        String obstacle = call.isMustTail()
                ? "a musttail call"
                : call.hasOperandBundles()
                        ? "a call with operand bundles"
                        : call.opcode() == Opcode.INVOKE && Thunks.isNeededFor(call)
                                ? "an invoke that is variadic or returns a large aggregate"
                                : "";
        if (!obstacle.isEmpty()) {
            throw new UnsupportedIrException(
                    call,
                    obstacle + " cannot be a statepoint; if it never collects, mark it \"" + Statepoint.LEAF + "\"");
        }
    }

    private static Effects valueEffects(Function function, ControlFlow flow, DerivedPointers derived) {
        Effects effects = new Effects();
        function.arguments().stream()
                .filter(derived::isTracked)
                .forEach(argument -> effects.number(new InValue(argument)));
        for (Instruction instruction : flow.instructions()) {
            if (derived.isTracked(instruction)) {
                effects.writes(instruction).set(effects.number(new InValue(instruction)));
            }
        }
        for (Instruction instruction : flow.instructions()) {
            List<Value> operands = instruction.operands();
            List<BasicBlock> edges = instruction instanceof PhiNode phi ? phi.incomingBlocks() : List.of();
            for (int i = 0; i < operands.size(); i++) {
                if (derived.isTracked(operands.get(i))) {
                    BitSet reads = edges.isEmpty() ? effects.reads(instruction) : effects.readsOnLeaving(edges.get(i));
                    reads.set(effects.number(new InValue(operands.get(i))));
                }
            }
        }
        return effects;
    }

    /** The live roots, with each derived pointer replaced by its base. */
    private static Map<CallSite, List<Root>> withBases(
            Map<CallSite, BitSet> liveSets, Effects effects, DerivedPointers derived) {
        BitSet anywhere = new BitSet();
        liveSets.values().forEach(anywhere::or);
        Map<Value, Value> bases = derived.bases(effects.roots(anywhere).stream()
                .flatMap(root -> root instanceof InValue live ? Stream.of(live.value()) : Stream.empty())
                .toList());
        Map<CallSite, List<Root>> roots = new LinkedHashMap<>();
        liveSets.forEach((call, set) -> roots.put(
                call,
                effects.roots(set).stream()
                        .map(root -> root instanceof InValue live
                                ? new InValue(requireNonNull(bases.get(live.value())))
                                : root)
                        .distinct()
                        .toList()));
        return roots;
    }

    private static void rewrite(Map<CallSite, List<Root>> roots, References references) {
        // The result of one call may be a root at another.
        Map<Value, Value> results = new HashMap<>();
        roots.forEach((call, live) -> {
            Type word = call.module().integerType(32);
            List<Value> values = new ArrayList<>();
            List<Value> slots = new ArrayList<>();
            for (Root root : live) {
                if (root instanceof InSlot slot) {
                    slots.addAll(List.of(slot.slot(), ConstantInt.of(word, slot.offset())));
                } else if (root instanceof InValue value) {
                    references.split(Builder.before(call), results.getOrDefault(value.value(), value.value()), values);
                }
            }
            CALLS.increment();
            VALUES.add(values.size());
            WORDS.add(slots.size() / 2);
            values.add(0, ConstantInt.of(word, values.size()));
            values.addAll(slots);
            if (Thunks.isNeededFor(call)) {
                Thunks.Detour detour = Thunks.insert(call);
                results.put(call, detour.result());
                Statepoint.replace(detour.call(), values);
            } else {
                results.put(call, Statepoint.replace(call, values));
            }
        });
    }

    /** Of a statepoint that an earlier run of this pass has made. */
    private static void printRecorded(CallSite statepoint) {
        List<Value> recorded = Statepoint.recorded(statepoint);
        long values =
                !recorded.isEmpty() && recorded.get(0) instanceof ConstantInt count ? count.value() : recorded.size();
        List<Root> roots = new ArrayList<>();
        for (int i = 0; i < recorded.size(); i++) {
            if (i > values && recorded.get(i) instanceof ConstantInt offset) {
                roots.add(new InSlot(recorded.get(i - 1), offset.value()));
            } else if (i <= values && !(recorded.get(i) instanceof Constant)) {
                roots.add(new InValue(recorded.get(i)));
            }
        }
        print(Statepoint.target(statepoint), roots);
    }

    private static void print(Value callee, List<Root> live) {
        String roots = live.stream().map(Root::toString).collect(Collectors.joining(", ", "{", "}"));
        StandardError.println("  call " + Root.label(callee) + ": " + roots);
    }
}
