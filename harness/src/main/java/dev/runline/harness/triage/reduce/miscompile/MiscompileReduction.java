package dev.runline.harness.triage.reduce.miscompile;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.ModuleSplit;
import dev.runline.harness.triage.reduce.ir.Promises;
import dev.runline.harness.triage.reduce.machine.BlockState;
import dev.runline.harness.triage.reduce.machine.Survey;
import dev.runline.harness.triage.reduce.passes.OptCommand;
import dev.runline.harness.triage.reduce.passes.PassSearch;
import dev.runline.harness.triage.reduce.specimen.Driver;
import dev.runline.harness.triage.reduce.specimen.Regions;
import dev.runline.harness.triage.reduce.specimen.SpecimenReducer;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * From a program with wrong code to a small function and its driver. An interpreter runs the program and keeps the states
 * in which its blocks start; the code after some block goes wrong from such a state alone, and is then shrunk.
 */
public final class MiscompileReduction {
    private static final Duration SURVEY_TIME = Duration.ofSeconds(4);
    private static final Duration LONGEST_SURVEY = Duration.ofSeconds(40);
    private static final Duration SEARCH_TIME = Duration.ofSeconds(40);
    private static final int MAX_STATES = 20_000;
    private static final long DRIVER_STEPS = 200_000;

    /** How long the search goes on for wrong output, which makes a better test, once it has code that hangs. */
    private static final Duration TIME_AFTER_HANG = Duration.ofSeconds(3);

    private record Start(BlockState state, Regions.Extent extent, boolean annotated) {}

    private record Found(Driver driver, Witnesses witnesses, String function) {}

    private final ReductionContext context;
    private final Diagnosis diagnosis;
    private final Miscompile fault;
    private final IrModule module;

    public MiscompileReduction(Miscompile fault, ReductionContext context) {
        this.context = context;
        this.diagnosis = context.diagnosis();
        this.fault = fault;
        this.module = ModuleSplit.withoutAliases(IrModule.parse(fault.module()));
    }

    /** Returns false if no part of the program goes wrong by itself. */
    public boolean reduce() throws IOException {
        Optional<Found> found = find(survey());
        if (found.isEmpty()) {
            return false;
        }
        Witnesses witnesses = withFewerPasses(
                withSecondOpinion(found.get()), found.get().driver().test(true));
        diagnosis.step("shrinking " + IrModule.plain(found.get().function()));
        Consumer<Driver> improved = driver -> diagnosis.improve(witnesses.finished(driver.test(true)));
        improved.accept(found.get().driver());
        boolean hangs = witnesses.seeHang(found.get().driver().test(true));
        Driver small = new SpecimenReducer(
                        context.search(), driver -> witnesses.showWrongCode(driver.test(true), hangs), improved)
                .reduce(found.get().driver());
        if (fault.functions().isEmpty()) {
            String function = small.specimen().function();
            diagnosis.set(
                    Diagnosis.Fact.FUNCTION,
                    IrModule.plain(module.has(function) ? function : found.get().function()));
        }
        if (!Promises.withoutAny(small.specimen().module())
                .text()
                .equals(small.specimen().module().text())) {
            diagnosis.note(
                    "the fault needs attributes or metadata, whose promises only the embedded optimizer has tried");
        }
        diagnosis.step("finding the passes");
        TestFile test = small.test(witnesses.seeHang(small.test(true)) || !witnesses.showWrongCode(small.test(false)));
        diagnosis.improve(witnesses.finished(test));
        if (fault.suspect().opt().isPresent()) {
            withFewestPasses(test, witnesses, witnesses.suspect().opt().orElseThrow());
        } else if (fault.suspect().backEnd() != Way.BackEnd.CBE) {
            nameBackEndPass(test, witnesses);
        }
        context.with(fault.suspect().tools()).confirm();
        return true;
    }

    private List<BlockState> survey() throws IOException {
        diagnosis.step("interpreting the program");
        Duration start = context.runner().elapsed();
        List<BlockState> states = Survey.of(
                module,
                fault.input(),
                new HashSet<>(fault.functions().isEmpty() ? module.functions().keySet() : fault.functions()),
                count -> {
                    Duration spent = context.runner().elapsed().minus(start);
                    return !context.runner().isStopped()
                            && count < MAX_STATES
                            && spent.compareTo(count > 0 ? SURVEY_TIME : LONGEST_SURVEY) < 0;
                });
        context.runner().refuseIfStopped();
        return states;
    }

    private Optional<Found> find(List<BlockState> states) throws IOException {
        diagnosis.step("finding the code that goes wrong");
        var bare = new Regions(module, false);
        var annotated = new Regions(module, true);
        var plain = new Witnesses(context, fault.suspect(), List.of(fault.trusted()));
        Optional<Witnesses> strict = Witnesses.optimizing(context).map(plain::trusting);
        Set<String> tried = ConcurrentHashMap.newKeySet();
        var end = new AtomicReference<>(context.runner().elapsed().plus(SEARCH_TIME));
        var hanging = new AtomicReference<Found>();
        return context.search()
                .first(inOrder(states), start -> {
                    context.runner().refuseIfStopped();
                    if (context.runner().elapsed().compareTo(end.get()) > 0 || (start.annotated && strict.isEmpty())) {
                        return Optional.<Found>empty();
                    }
                    Witnesses witnesses = start.annotated ? strict.orElseThrow() : plain;
                    Optional<Driver> driver = (start.annotated ? annotated : bare)
                            .of(start.state, start.extent)
                            .flatMap(Driver::of);
                    TestFile test = driver.map(each -> each.test(true)).orElse(null);
                    if (test == null
                            || !tried.add(test.body().hashCode() + " " + test.length())
                            || !witnesses.showWrongCode(test)) {
                        return Optional.<Found>empty();
                    }
                    var found = new Found(driver.orElseThrow(), witnesses, start.state.function());
                    if (!witnesses.seeHang(test)) {
                        return Optional.of(found);
                    } else if (hanging.compareAndSet(null, found)) {
                        end.set(context.runner().elapsed().plus(TIME_AFTER_HANG));
                    }
                    return Optional.<Found>empty();
                })
                .map(DeltaSearch.Found::result)
                .or(() -> Optional.ofNullable(hanging.get()));
    }

    /** Whole calls first, and every block's early visits before any one's late ones. */
    private List<Start> inOrder(List<BlockState> states) {
        var starts = new ArrayList<Start>();
        for (BlockState state : states) {
            for (Regions.Extent extent : Regions.Extent.values()) {
                starts.addAll(List.of(new Start(state, extent, false), new Start(state, extent, true)));
            }
        }
        starts.sort(Comparator.<Start, Boolean>comparing(start -> start.extent != Regions.Extent.ALL
                        || !module.function(start.state.function())
                                .blocks()
                                .get(0)
                                .label()
                                .equals(start.state.label()))
                .thenComparingLong(start -> start.state.visit() * (start.annotated ? 3 : 1))
                .thenComparing(Start::extent));
        return starts;
    }

    /** Another compiler, which then has to agree at every step too. The embedded LLVM may have the same fault. */
    private Witnesses withSecondOpinion(Found found) throws IOException {
        Stream<Way> others = Stream.concat(
                Witnesses.optimizing(context).stream(),
                context.embedded().map(tools -> Way.of(tools, Way.BackEnd.CBE)).stream());
        for (Way way : found.witnesses().trusted().size() > 1 ? List.<Way>of() : others.toList()) {
            if (!way.equals(fault.trusted())
                    && found.witnesses().passes(found.driver().test(true), way)) {
                return found.witnesses().trusting(way);
            }
        }
        return found.witnesses();
    }

    /** The trusted ways have passed the test, and the passes are nothing to them. */
    private Witnesses withFewerPasses(Witnesses witnesses, TestFile test) throws IOException {
        if (fault.suspect().opt().isEmpty()
                || fault.suspect().opt().get().pipeline().size() <= 1) {
            return witnesses;
        }
        OptCommand opt = fault.suspect().opt().get();
        Function<OptCommand, Witnesses> with =
                other -> witnesses.with(fault.suspect().after(other));
        var passes = new PassSearch(context, each -> with.apply(each.opt()).goesWrong(test));
        Witnesses fewer = with.apply(passes.needed(passes.prefix(new PassSearch.Case(test.body(), opt)))
                .opt());
        return fewer.showWrongCode(test) ? fewer : witnesses;
    }

    private void withFewestPasses(TestFile test, Witnesses witnesses, OptCommand opt) throws IOException {
        // What an earlier pass has made of the module must be as sound as the module was.
        var passes = new PassSearch(
                context,
                each -> (each.module().equals(test.body())
                                || Survey.isDefined(IrModule.parse(each.module()), DRIVER_STEPS))
                        && witnesses
                                .with(fault.suspect().after(each.opt()))
                                .showWrongCode(test.withBody(each.module())));
        PassSearch.Case fewest = passes.plainest(passes.fewest(new PassSearch.Case(test.body(), opt)));
        diagnosis.set(Diagnosis.Fact.PASSES, fewest.opt().pipeline().names());
        TestFile last = test.withBody(
                fewest.module().equals(test.body())
                        ? test.body()
                        : IrModule.parse(fewest.module()).text());
        diagnosis.improve(witnesses.with(fault.suspect().after(fewest.opt())).finished(last));
    }

    /** A code generator's passes cannot be chosen, but those that only optimize can be stopped from some number on. */
    private void nameBackEndPass(TestFile test, Witnesses witnesses) throws IOException {
        Way way = fault.suspect();
        Function<Integer, Way> stopping =
                count -> way.withFlags(BuildStep.words(way.flags(), "-opt-bisect-limit=" + count));
        CandidateRun all = context.runner()
                .run(
                        TestFile.ofIr(
                                stopping.apply(Integer.MAX_VALUE).commands().subList(0, 1), test.body()),
                        way.tools(),
                        Duration.ofSeconds(5));
        List<String> names = all.commands().stream()
                .flatMap(command -> Pattern.compile("BISECT: running pass \\(\\d+\\) (.+) on ")
                        .matcher(command.err().text())
                        .results())
                .map(found -> found.group(1))
                .toList();
        DeltaSearch.Test<Integer> fails =
                count -> witnesses.with(stopping.apply(count)).goesWrong(test);
        if (!names.isEmpty() && !fails.holds(0) && fails.holds(names.size())) {
            diagnosis.set(Diagnosis.Fact.PASSES, names.get(context.search().boundary(0, names.size(), fails) - 1));
        }
    }
}
