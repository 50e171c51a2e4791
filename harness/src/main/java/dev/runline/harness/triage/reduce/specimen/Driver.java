package dev.runline.harness.triage.reduce.specimen;

import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.ir.IrBlock;
import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import dev.runline.harness.triage.reduce.machine.CheckedRun;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A specimen that ran without undefined behaviour, and the {@code main} that prints what it left. No pass touches that
 * {@code main}, so to the passes the specimen's arguments are unknown.
 */
public record Driver(Specimen specimen, CheckedRun run, List<CheckedRun.Outcome> outcomes) {
    private static final String RESULT = "@driver.result";
    private static final String FORMAT = "@driver.format";
    private static final String TIMER = "@driver.patience";
    private static final int MAX_OUTCOMES = 400;

    /** Of processor time, so that a busy machine makes no difference. The interpreter has seen it end in far less. */
    private static final int PATIENCE_MICROS = 100_000;

    /** Empty if its behaviour is undefined or unknown, or it leaves nothing to see. */
    public static Optional<Driver> of(Specimen specimen) {
        try {
            IrModule probe = withMain(
                    specimen,
                    Stream.concat(call(specimen, true).stream(), Stream.of("ret i32 0"))
                            .toList(),
                    Map.of());
            return CheckedRun.of(probe, "@main")
                    .map(run -> new Driver(
                            specimen,
                            run,
                            run.outcomes().stream()
                                    .sorted(Comparator.comparing(
                                            outcome -> !outcome.variable().equals(RESULT)))
                                    .limit(MAX_OUTCOMES)
                                    .toList()))
                    .filter(driver -> !driver.outcomes.isEmpty());
        } catch (UnknownIrException e) {
            return Optional.empty();
        }
    }

    public Driver showing(List<CheckedRun.Outcome> some) {
        return new Driver(specimen, run, some);
    }

    /** Without commands. If it is {@code timed}, a signal ends code that loops for ever. */
    public TestFile test(boolean timed) {
        IrType result = specimen.top().resultType(specimen.module());
        boolean direct = result.kind() == IrType.Kind.INTEGER && result.bits() <= 64;
        var code = new ArrayList<>(call(
                specimen,
                !direct && outcomes.stream().anyMatch(each -> each.variable().equals(RESULT))));
        code.addAll(0, !timed ? List.of() : List.of("call i32 @setitimer(i32 1, ptr " + TIMER + ", ptr null)"));
        var format = new StringBuilder();
        var printed = new StringBuilder();
        var checks = new ArrayList<String>();
        for (CheckedRun.Outcome outcome : outcomes) {
            String value = "%result";
            int bits = outcome.type().bits();
            if (!direct || !outcome.variable().equals(RESULT)) {
                value = "%left" + checks.size();
                code.add(value + " = load i" + bits + ", ptr " + outcome.address() + ", align 1");
            }
            if (!outcome.base().isEmpty()) {
                code.add(value + ".offset = sub i64 " + value + ", ptrtoint (ptr " + outcome.base() + " to i64)");
                value += ".offset";
            } else if (bits != 32 && bits != 64) {
                code.add(value + ".wide = " + (bits == 1 ? "zext" : "sext") + " i" + bits + " " + value + " to i64");
                value += ".wide";
            }
            String label = IrModule.plain(outcome.variable().replace(RESULT, "@result"))
                            .replaceAll("[^\\w.]|CHECK", "_")
                    + (outcome.offset() == 0 ? "" : "+" + outcome.offset()) + " = ";
            format.append(label).append(bits == 32 ? "%d\n" : "%lld\n");
            printed.append(bits == 32 ? ", i32 " : ", i64 ").append(value);
            checks.add((checks.isEmpty() ? ": " : "-NEXT: ") + label + outcome.value());
        }
        code.add("call i32 (ptr, ...) @printf(ptr " + FORMAT + printed + ")");
        code.add("ret i32 0");
        String text = FORMAT + " = private constant [" + (format.length() + 1) + " x i8] c\""
                + format.toString().replace("\n", "\\0A") + "\\00\"";
        IrModule module = withMain(
                specimen,
                code,
                Map.of(
                        FORMAT,
                        text,
                        TIMER,
                        TIMER + " = private constant [4 x i64] [i64 0, i64 0, i64 0, i64 " + PATIENCE_MICROS + "]",
                        "@printf",
                        "declare i32 @printf(ptr, ...)",
                        "@setitimer",
                        "declare i32 @setitimer(i32, ptr, ptr)"));
        return TestFile.ofIr(List.of(), module.reachableFrom("@main").text()).withChecks(checks);
    }

    private static List<String> call(Specimen specimen, boolean storing) {
        IrType result = specimen.top().resultType(specimen.module());
        String call = specimen.top().call(specimen.arguments());
        return result.kind() == IrType.Kind.VOID
                ? List.of(call)
                : storing
                        ? List.of("%result = " + call, "store " + result.text() + " %result, ptr " + RESULT)
                        : List.of("%result = " + call);
    }

    private static IrModule withMain(Specimen specimen, List<String> code, Map<String, String> lines) {
        IrType result = specimen.top().resultType(specimen.module());
        var body = new IrBlock("%entry", code.stream().map(IrInstruction::of).toList());
        return specimen.module()
                .withLines(lines)
                .withLines(
                        result.kind() == IrType.Kind.VOID
                                ? Map.of()
                                : Map.of(
                                        RESULT,
                                        RESULT + " = global " + result.text() + " zeroinitializer, align "
                                                + result.alignment()))
                .with(new IrFunction("i32", "@main", List.of(), " noinline optnone", List.of(body)));
    }
}
