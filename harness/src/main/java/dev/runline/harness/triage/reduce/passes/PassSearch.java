package dev.runline.harness.triage.reduce.passes;

import dev.runline.harness.triage.reduce.candidate.CommandWords;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the passes that a failure needs, and the IR as it is just before them. */
public record PassSearch(ReductionContext context, DeltaSearch.Test<PassSearch.Case> fails) {
    /** A module, and what is run on it. */
    public record Case(String module, OptCommand opt) {
        Case with(PassPipeline pipeline) {
            return new Case(module, opt.with(pipeline));
        }

        PassPipeline pipeline() {
            return opt.pipeline();
        }
    }

    /** Without the passes after the one that brings the failure about. */
    public Case prefix(Case failing) throws IOException {
        PassPipeline all = failing.pipeline();
        int end = context.search().boundary(0, all.size(), count -> fails.holds(failing.with(all.part(0, count))));
        return failing.with(all.part(0, end));
    }

    /** With few trials: only the last pass if that fails by itself, else those that run in turns with it, else all. */
    public Case last(Case failing) throws IOException {
        int size = failing.pipeline().size();
        for (int start : size < 2
                ? Set.<Integer>of()
                : new LinkedHashSet<>(List.of(size - 1, failing.pipeline().startOfLastGroup()))) {
            Optional<Case> later = start == 0 ? Optional.empty() : from(failing, start);
            if (later.isPresent()) {
                return later.get();
            }
        }
        return failing;
    }

    /** The same failure, from the module as the passes before that one leave it. */
    private Optional<Case> from(Case failing, int start) throws IOException {
        PassPipeline all = failing.pipeline();
        Optional<Case> later = failing.opt()
                .with(all.part(0, start))
                .apply(failing.module(), context)
                .map(module -> new Case(module, failing.opt().with(all.part(start, all.size()))));
        return later.isPresent() && fails.holds(later.get()) ? later : Optional.empty();
    }

    /** Without the passes that can go, on the same module. */
    public Case needed(Case failing) throws IOException {
        return failing.with(new PassPipeline(context.search()
                .fewest(failing.pipeline().passes(), passes -> fails.holds(failing.with(new PassPipeline(passes))))));
    }

    public Case fewest(Case failing) throws IOException {
        Case kept = needed(failing);
        for (int start = kept.pipeline().size() - 1; start > 0; start--) {
            Optional<Case> later = from(kept, start);
            if (later.isPresent()) {
                return later.get();
            }
        }
        return kept;
    }

    /** Without the options, parameters and adaptors that make no difference, which other versions may not know. */
    public Case plainest(Case failing) throws IOException {
        List<String> start = failing.opt().start();
        int tool = CommandWords.toolIndex(start) + 1;
        Function<List<String>, Case> withOptions = options -> new Case(
                failing.module(),
                new OptCommand(
                        Stream.concat(start.subList(0, tool).stream(), options.stream())
                                .toList(),
                        failing.pipeline()));
        Case current = withOptions.apply(context.search()
                .fewest(start.subList(tool, start.size()), options -> fails.holds(withOptions.apply(options))));
        for (int i = 0; i < current.pipeline().size(); i++) {
            current = plainest(current, i);
        }
        Case bare = current.with(new PassPipeline(current.pipeline().passes().stream()
                .map(pass -> new PassPipeline.Pass(List.of(), pass.text()))
                .toList()));
        return fails.holds(bare) ? bare : current;
    }

    private Case plainest(Case failing, int index) throws IOException {
        PassPipeline.Pass pass = failing.pipeline().passes().get(index);
        Function<List<String>, Case> with = parameters -> {
            var passes = new ArrayList<>(failing.pipeline().passes());
            passes.set(index, pass.withParameters(parameters));
            return failing.with(new PassPipeline(passes));
        };
        // Without such a parameter, the mended pass may fail a check of its own.
        List<String> lenient = pass.parameters().stream()
                .filter(each -> each.startsWith("no-verify"))
                .toList();
        return with.apply(context.search()
                .fewest(pass.parameters(), kept -> kept.containsAll(lenient) && fails.holds(with.apply(kept))));
    }
}
