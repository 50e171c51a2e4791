package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Assembly from {@code llc}, checked in the style of {@code update_llc_test_checks.py}. */
final class AsmListing implements Listing {
    private static final Pattern LABEL =
            Pattern.compile("(\"[^\"]+\"|[^\\s:\"]+):\\s*(?:(?:#+|;|//|@|!)\\s*@(\\S.*))?");
    private static final Pattern PTX_HEADER =
            Pattern.compile("(?:\\.\\w+\\s+)?\\.(?:func|entry)\\s+(?:\\([^)]*\\)\\s*)?([^\\s(]+)\\(.*");
    private static final Pattern FIRST_BLOCK = Pattern.compile("\\s*(?:(?:#+|;|//|@|!) %bb\\.\\d+:|\\.functype\\s)");
    private static final Pattern PRELIMINARY = Pattern.compile("\\s*(?:\\.|L\\w*func_begin|\\S+\\$local:|$)");
    private static final Pattern END = Pattern.compile(
            "\\s*(?:[.$]?L*\\.*func_end\\d+:|\\.cfi_endproc|\\.seh_endproc|\\.size\\s|\\.section\\s|end_function|.*(?:-- End function|Traceback table begin))");
    private static final Pattern CLOSING =
            Pattern.compile("\\s*(?:\\.set\\s+(?:at|macro|reorder)|\\.end\\s.*|L\\.\\.\\S+:|)");

    private static final Pattern SHUFFLE =
            Pattern.compile("^\\w+ ([^#]+#+) (?:[xyz]mm\\d+|mem)(?: \\{%k\\d+}(?: \\{z})?)? = ");
    private static final Pattern SPILL_OFFSET = Pattern.compile("(-?\\d+)\\(%[er][sb]p\\)(?=.*(?:Spill|Reload)$)");
    private static final Pattern SPILL_BASE = Pattern.compile("\\d\\(%[er]([sb])p\\)(?=.*(?:Spill|Reload)$)");
    private static final Pattern STACK_OFFSET = Pattern.compile("(\\d+)\\(%[er]sp\\)");
    private static final Pattern RIP_SYMBOL = Pattern.compile("([.\\w]+)\\(%rip\\)");
    private static final Pattern POOL_LABEL = Pattern.compile("\\.?LCPI\\d+_\\d+");
    private static final Pattern RETURN = Pattern.compile("^ret([lq])\\b");
    private static final Pattern X86_REGISTER =
            Pattern.compile("%[er](?:[abcd]x|[sd]i|[sbi]p)\\b|%[xyz]mm\\d|\\bret[lq]\\b|\\b[xyz]mm\\d");

    private final PatternBuilder.Escapes escapes;
    /** All that follows each function's label. */
    private final Map<String, List<String>> bodies = new LinkedHashMap<>();

    private final Set<String> ofPtx = new HashSet<>();
    private final boolean x86;
    private final boolean powerPc;

    /** {@code defined} are the functions of the test's source. */
    AsmListing(List<String> lines, Set<String> defined, PatternBuilder.Escapes escapes) {
        this.escapes = escapes;
        x86 = lines.stream().anyMatch(line -> X86_REGISTER.matcher(line).find());
        powerPc = lines.stream().anyMatch(line -> line.strip().equals("blr"));
        for (int i = 0; i < lines.size(); i++) {
            Matcher label = LABEL.matcher(lines.get(i));
            Matcher ptx = PTX_HEADER.matcher(lines.get(i));
            List<String> rest = lines.subList(i + 1, lines.size());
            if (ptx.matches() && rest.contains("{") && rest.contains("}")) {
                // A declaration comes before the definition, which replaces it.
                bodies.remove(ptx.group(1));
                bodies.put(ptx.group(1), rest.subList(rest.indexOf("{"), rest.size()));
                ofPtx.add(ptx.group(1));
            } else if (label.matches()) {
                String symbol = IrOutline.bare(label.group(1));
                Stream.of(symbol, symbol.substring(1))
                        .filter(name -> name.equals(symbol) || "_.#".indexOf(symbol.charAt(0)) >= 0)
                        .filter(name -> label.group(2) == null
                                ? defined.contains(name)
                                : name.equals(IrOutline.bare(label.group(2))))
                        .findFirst()
                        .filter(name -> label.group(2) == null
                                || defined.contains(name)
                                || untilEnd(rest).stream().anyMatch(AsmListing::startsCode))
                        .ifPresent(name -> bodies.putIfAbsent(name, rest));
            }
        }
    }

    private static boolean startsCode(String line) {
        return FIRST_BLOCK.matcher(line).lookingAt();
    }

    private static List<String> untilEnd(List<String> lines) {
        int end = 0;
        while (end < lines.size() && !END.matcher(lines.get(end)).lookingAt()) {
            end++;
        }
        while (end > 0 && CLOSING.matcher(lines.get(end - 1)).matches()) {
            end--;
        }
        // PowerPC's traceback table.
        boolean table = end > 2
                && lines.get(end - 2).matches("\\s*\\.long\\s+0")
                && lines.get(end - 1).matches("\\s*\\.quad\\s+0");
        return lines.subList(0, table ? end - 2 : end);
    }

    @Override
    public List<String> functions() {
        return List.copyOf(bodies.keySet());
    }

    @Override
    public List<Template> checks(String function, UpdaterArgs args, List<OldLine> old) {
        List<String> lines = asFarAsChecked(requireNonNull(bodies.get(function)), old);
        var checks = new ArrayList<Template>();
        checks.add(
                args.builder(function + (ofPtx.contains(function) ? "(" : ":")).build("-LABEL", " ", escapes));
        for (String line :
                args.filtered(lines.subList(ofPtx.contains(function) ? 0 : start(lines, old), lines.size()))) {
            String indent = line.startsWith(" ") || line.startsWith("\t") ? "  " : "";
            boolean first = checks.size() == 1;
            if (!line.isBlank()) {
                checks.add(scrubbed(line, args)
                        .build(
                                first || args.filters() ? "" : "-NEXT",
                                (first && !args.filters() ? PLAIN_GAP : "  ") + indent,
                                escapes));
            } else if (!first && !args.filters()) {
                checks.add(new TemplateBuilder("").build("-EMPTY", "", escapes));
            }
        }
        return checks;
    }

    /** The function's lines, and more if the old checks went on past what is taken for its end. */
    private static List<String> asFarAsChecked(List<String> rest, List<OldLine> old) {
        int end = untilEnd(rest).size();
        int next =
                end + (int) rest.stream().skip(end).takeWhile(String::isBlank).count();
        String line = next < rest.size() ? new TemplateBuilder(rest.get(next)).line() : "";
        int[] checks = IntStream.range(0, old.size())
                .filter(i -> old.get(i).matches(line))
                .toArray();
        long inside = rest.stream()
                .limit(end)
                .filter(each -> new TemplateBuilder(each).line().equals(line))
                .count();
        if (line.isEmpty() || checks.length <= inside) {
            return rest.subList(0, end);
        }
        int sameLength = Math.min(rest.size(), next + old.size() - checks[(int) inside]);
        return rest.subList(
                0,
                IntStream.rangeClosed(next + 1, Math.min(rest.size(), sameLength + old.size()))
                        .filter(stop -> old.get(old.size() - 1).matches(new TemplateBuilder(rest.get(stop - 1)).line()))
                        .boxed()
                        .min(Comparator.comparing(stop -> Math.abs(stop - sameLength)))
                        .orElse(sameLength));
    }

    /** How much of what precedes the first block is checked differs by target, so the old checks are followed. */
    private static int start(List<String> lines, List<OldLine> old) {
        int code = IntStream.range(0, lines.size())
                .filter(i -> startsCode(lines.get(i)))
                .findFirst()
                .orElseGet(() -> (int) lines.stream()
                        .takeWhile(line -> PRELIMINARY.matcher(line).lookingAt())
                        .count());
        return IntStream.range(0, code)
                .filter(i -> old.size() > 1 && old.get(1).matches(new TemplateBuilder(lines.get(i)).line()))
                .findFirst()
                .orElse(code);
    }

    private TemplateBuilder scrubbed(String line, UpdaterArgs args) {
        TemplateBuilder builder = args.builder(
                powerPc
                        ? line.replaceFirst("# (=>This Inner Loop Header:|\\s*in Loop:).*", "#")
                                .replaceFirst("(?<=\\S)\\s*#$", "")
                        : line);
        if (!x86) {
            return builder;
        }
        if (!args.has("--no_x86_scrub_mem_shuffle") || !builder.line().matches(".* = .*mem.*")) {
            builder.loosen(SHUFFLE, 1, ".*#+");
        }
        builder.loosen(SPILL_OFFSET, 1, "[-0-9]+").loosen(SPILL_BASE, 1, "[sb]");
        if (args.isOn("--x86_scrub_sp", "--no_x86_scrub_sp", true)) {
            builder.loosen(STACK_OFFSET, 1, "[0-9]+");
        }
        if (args.isOn("--x86_scrub_rip", "--no_x86_scrub_rip", false)) {
            builder.loosen(RIP_SYMBOL, 1, ".*");
        }
        builder.loosen(POOL_LABEL, 0, "\\.?LCPI[0-9]+_[0-9]+");
        return args.has("--extra_scrub") ? builder.loosen(RETURN, 1, "[l|q]") : builder;
    }

    /** The same checks for the 32-bit and the 64-bit return, so that two targets can share them. */
    static Template withEitherReturn(Template line) {
        return RETURN.matcher(line.actual()).matches()
                ? new Template(line.suffix(), line.gap(), List.of(new Template.Fixed("ret{{[l|q]}}")), line.actual())
                : line;
    }

    @Override
    public List<Template> section(String name, UpdaterArgs args, List<Template> checked) {
        return List.of();
    }
}
