package dev.runline.harness.triage.reduce.shrink;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Shrinks text in any language: by lines, by what balanced brackets enclose, and by tokens. */
public final class TextReducer {
    private static final Pattern LINE = Pattern.compile("[^\n]*\n|[^\n]+");
    private static final Pattern TOKEN =
            Pattern.compile("(?:\"(?:[^\"\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\n]|\\\\.)'|[%@$]?\\w++|\\S)[ \t]*+");

    /** A shorter pattern for FileCheck would be a weaker one, or another. The lines of split-file stay whole too. */
    private static final Pattern CHECK_LINE = Pattern.compile("(?m)^([^\\w\n]*[A-Z][-\\w]*(\\{LITERAL})?:|..?--- ).*");

    /** Single tokens seldom can go alone: an operator goes with its operand, and an argument with its comma. */
    private static final int MAX_TOKENS_AT_ONCE = 3;

    /** The answers for texts up to this length are kept. */
    static final int REMEMBERED = 10_000;

    /** Characters to take out. */
    private record Cut(int start, int end) {}

    private final DeltaSearch search;
    private final DeltaSearch.Test<TestFile> fails;
    private final Consumer<TestFile> improved;
    private final Set<Map<String, String>> rejected = ConcurrentHashMap.newKeySet();

    public TextReducer(DeltaSearch search, DeltaSearch.Test<TestFile> fails, Consumer<TestFile> improved) {
        this.search = search;
        this.fails = fails;
        this.improved = improved;
    }

    public TestFile byLines(TestFile test) throws IOException {
        return cut(test, TextReducer::lines);
    }

    public TestFile reduce(TestFile start) throws IOException {
        TestFile test = withFewestFiles(start);
        for (int before = Integer.MAX_VALUE; test.length() < before; ) {
            before = test.length();
            test = cut(test, text -> groups(text, true));
            test = cut(byLines(test), text -> groups(text, false));
            // Tokens take the most trials, so they wait until the coarser cuts gain little.
            for (int count = 1; count <= MAX_TOKENS_AT_ONCE && test.length() > before * 0.9; count++) {
                int together = count;
                test = cut(test, text -> tokens(text, together));
            }
        }
        return withFewestFiles(test);
    }

    private TestFile withFewestFiles(TestFile test) throws IOException {
        Function<List<String>, TestFile> with =
                names -> test.withOthers(names.stream().collect(Collectors.toMap(name -> name, test.others()::get)));
        TestFile fewest =
                with.apply(search.fewest(List.copyOf(test.others().keySet()), names -> fails.holds(with.apply(names))));
        if (!fewest.equals(test)) {
            improved.accept(fewest);
        }
        return fewest;
    }

    private TestFile cut(TestFile start, Function<String, List<Cut>> cutsOf) throws IOException {
        TestFile test = start;
        for (String file : start.files().keySet()) {
            test = search.<TestFile, Cut>minimize(
                    test,
                    state -> cutsOf.apply(requireNonNull(state.files().get(file))),
                    (state, cuts) -> attempt(state.withFile(
                            file, without(requireNonNull(state.files().get(file)), cuts))),
                    improved);
        }
        return test;
    }

    private Optional<TestFile> attempt(TestFile candidate) throws IOException {
        if (!rejected.contains(candidate.files()) && fails.holds(candidate)) {
            return Optional.of(candidate);
        } else if (candidate.length() < REMEMBERED) {
            rejected.add(candidate.files());
        }
        return Optional.empty();
    }

    private static String without(String text, List<Cut> cuts) {
        var gone = new BitSet();
        cuts.forEach(cut -> gone.set(cut.start, cut.end));
        var rest = new StringBuilder();
        for (int at = gone.nextClearBit(0); at < text.length(); at = gone.nextClearBit(at + 1)) {
            rest.append(text.charAt(at));
        }
        return rest.toString();
    }

    private static List<Cut> lines(String text) {
        return LINE.matcher(text)
                .results()
                .map(line -> new Cut(line.start(), line.end()))
                .toList();
    }

    private static List<Cut> tokens(String text, int together) {
        var checks = new BitSet();
        CHECK_LINE.matcher(text).results().forEach(line -> checks.set(line.start(), line.end()));
        List<MatchResult> tokens = TOKEN.matcher(text).results().toList();
        return IntStream.rangeClosed(0, tokens.size() - together)
                .mapToObj(first -> new Cut(
                        tokens.get(first).start(),
                        tokens.get(first + together - 1).end()))
                .filter(cut -> checks.get(cut.start, cut.end).isEmpty())
                .toList();
    }

    /**
     * For each pair of brackets, what they enclose. With {@code whole}: each statement or definition, and each parenthesis
     * with the word before it, such as a call or a loop's head.
     */
    private static List<Cut> groups(String text, boolean whole) {
        record Opening(int statement, int word, int bracket) {}
        var cuts = new ArrayList<Cut>();
        var open = new ArrayDeque<Opening>();
        int statement = 0;
        int word = 0;
        for (Cut token : tokens(text, 1)) {
            char c = text.charAt(token.start);
            if ("([{".indexOf(c) >= 0) {
                open.push(new Opening(
                        statement,
                        Character.isJavaIdentifierPart(text.charAt(word)) ? word : token.start,
                        token.start));
                statement = token.end;
            } else if (")]}".indexOf(c) >= 0 && !open.isEmpty()) {
                Opening opening = open.pop();
                cuts.add(
                        whole
                                ? new Cut(c == '}' ? opening.statement : opening.word, token.end)
                                : new Cut(opening.bracket + 1, token.start));
                statement = c == '}' ? token.end : opening.statement;
            } else if (c == ';') {
                cuts.add(new Cut(statement, whole ? token.end : statement));
                statement = token.end;
            }
            word = token.start;
        }
        cuts.removeIf(cut -> cut.start == cut.end);
        cuts.sort(Comparator.comparingInt(Cut::start).thenComparingInt(cut -> -cut.end));
        return cuts;
    }
}
