package dev.runline.harness.triage.reduce.specimen;

import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Shrinks a specimen by steps that each run without undefined behaviour, and make no more poison than before. */
public record SpecimenReducer(DeltaSearch search, DeltaSearch.Test<Driver> fails, Consumer<Driver> improved) {
    /** The coarse ones first. */
    private static final List<Function<Edits, List<Consumer<Changes>>>> KINDS = List.of(
            Edits::untakenBranches,
            Edits::emptiedBlocks,
            Edits::joins,
            Edits::removals,
            edits -> edits.forcedBranches(1),
            edits -> edits.forcedBranches(0),
            edits -> edits.values(true, false),
            edits -> edits.values(true, true),
            edits -> edits.forcedBranches(2),
            edits -> edits.bypasses(0),
            edits -> edits.bypasses(1),
            edits -> edits.values(false, false));

    public Driver reduce(Driver start) throws IOException {
        Driver driver = start;
        for (long before = Long.MAX_VALUE; size(driver.specimen()) < before; ) {
            before = size(driver.specimen());
            driver = first(driver, Edits::callees);
            for (Function<Edits, List<Consumer<Changes>>> kind : KINDS) {
                driver = all(driver, kind);
            }
            driver = first(first(driver, Edits::earlyReturns), Edits::plainer);
        }
        Driver small = all(driver, Edits::zeroedVariables);
        Driver shown = small.showing(
                search.fewest(small.outcomes(), some -> !some.isEmpty() && fails.holds(small.showing(some))));
        improved.accept(shown);
        return shown;
    }

    private static long size(Specimen specimen) {
        return ((long) specimen.module().instructionCount() << 32)
                + specimen.module().text().length();
    }

    private Driver first(Driver driver, Function<Edits, List<Specimen>> kind) throws IOException {
        Optional<Driver> found = search.first(kind.apply(new Edits(driver)), specimen -> attempt(driver, specimen))
                .map(DeltaSearch.Found::result);
        found.ifPresent(improved);
        return found.orElse(driver);
    }

    private Driver all(Driver start, Function<Edits, List<Consumer<Changes>>> kind) throws IOException {
        return search.<Driver, Consumer<Changes>>minimize(
                start,
                driver -> kind.apply(new Edits(driver)),
                (driver, edits) -> {
                    var changes = new Changes(driver.specimen());
                    edits.forEach(edit -> edit.accept(changes));
                    try {
                        return attempt(driver, changes.apply());
                    } catch (UnknownIrException e) {
                        return Optional.empty();
                    }
                },
                improved);
    }

    private Optional<Driver> attempt(Driver current, Specimen specimen) throws IOException {
        Optional<Driver> driver = size(specimen) < size(current.specimen())
                ? Driver.of(specimen)
                        .filter(next ->
                                next.run().poisonSources() <= current.run().poisonSources())
                : Optional.empty();
        return driver.isPresent() && fails.holds(driver.get()) ? driver : Optional.empty();
    }
}
