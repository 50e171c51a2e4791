package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** LLVM IR, checked in the style of {@code update_test_checks.py} and {@code update_cc_test_checks.py}. */
final class IrListing implements Listing {
    private static final Pattern CODE = Pattern.compile("(?:[^;\"]++|\"[^\"]*+\"?)*+");
    private static final Pattern LABEL = Pattern.compile("[-\\w$.]+(?=:$)");
    private static final Pattern TOKEN =
            Pattern.compile("\"[^\"]*\"|(?<![\\w.])(?:%([-\\w$.]+)|([#@])(\\d+)\\b|(?:!([\\w.]+) )?(!\\d+)\\b)");
    private static final Pattern NODE = Pattern.compile("!\\d+\\b");
    private static final Pattern DIRECTORY = Pattern.compile("^!.*!DIFile\\(.*directory: (\"[^\"]*\")");
    private static final Pattern FILE_FOLDER = Pattern.compile("^!.*!DIFile\\(filename: \"([^\"]*/)");
    private static final Map<String, String> ATTACHMENTS = Map.of(
            "dbg",
            "DBG",
            "DIAssignID",
            "DIASSIGNID",
            "prof",
            "PROF",
            "tbaa",
            "TBAA",
            "tbaa.struct",
            "TBAA_STRUCT",
            "range",
            "RNG",
            "llvm.loop",
            "LOOP",
            "llvm.access.group",
            "ACC_GRP");

    private final PatternBuilder.Escapes escapes;
    private final Predicate<String> isReserved;
    private final Map<String, List<String>> bodies = new LinkedHashMap<>();
    private final Map<String, String> attributeComments = new HashMap<>();
    private final List<String> outside = new ArrayList<>();
    private final Map<String, String> nodes = new HashMap<>();

    /** {@code isReserved} tells the names whose definition would be read as a directive. */
    IrListing(List<String> lines, PatternBuilder.Escapes escapes, Predicate<String> isReserved) {
        this.escapes = escapes;
        this.isReserved = isReserved;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            Matcher definition = IrOutline.DEFINITION.matcher(line);
            int length = definition.lookingAt() && line.endsWith("{")
                    ? lines.subList(i, lines.size()).indexOf("}")
                    : -1;
            if (length < 0) {
                outside.add(line);
                Matcher node = NODE.matcher(line);
                if (node.lookingAt()) {
                    nodes.put(node.group(), line.substring(node.end()));
                }
                continue;
            }
            String name = IrOutline.bare(definition.group(1));
            bodies.putIfAbsent(name, lines.subList(i, i + length));
            if (i > 0 && lines.get(i - 1).startsWith("; Function Attrs:")) {
                attributeComments.putIfAbsent(name, lines.get(i - 1).substring(2));
            }
            i += length;
        }
    }

    @Override
    public List<String> functions() {
        return List.copyOf(bodies.keySet());
    }

    @Override
    public List<Template> checks(String function, UpdaterArgs args, List<OldLine> old) {
        List<String> lines = requireNonNull(bodies.get(function));
        var checks = new ArrayList<Template>();
        if (args.has("--check-attributes") && attributeComments.containsKey(function)) {
            checks.add(new TemplateBuilder(attributeComments.get(function)).build("", " ", escapes));
        }
        List<String> body = lines.stream().skip(1).map(line -> code(line, args)).toList();
        var blocks = new HashMap<String, Boolean>();
        if (args.version() >= 5) {
            Set<String> references = body.stream()
                    .flatMap(line -> TOKEN.matcher(line).results())
                    .map(token -> token.group(1))
                    .filter(Objects::nonNull)
                    .collect(Collectors.toSet());
            for (String line : body) {
                LABEL.matcher(line)
                        .results()
                        .filter(label -> label.start() == 0)
                        .forEach(label -> blocks.put(label.group(), references.contains(label.group())));
            }
        }
        checks.addAll(header(lines.get(0), args));
        boolean follows = true;
        for (String line : args.filtered(body)) {
            if (!line.isBlank()) {
                String indent = line.startsWith("    ") ? "    " : line.startsWith(" ") ? "  " : "";
                checks.add(captured(line, args, blocks, false)
                        .build(
                                follows && !args.filters() ? "-NEXT" : "",
                                (follows || args.filters() ? "  " : PLAIN_GAP) + indent,
                                escapes));
            }
            follows = !line.isBlank();
        }
        return checks;
    }

    private static String code(String line, UpdaterArgs args) {
        Matcher code = CODE.matcher(line);
        String text = (code.lookingAt() ? code.group() : line).stripTrailing();
        return args.has("--scrub-attributes") ? text.replaceFirst("( #\\d+)+$", "") : text;
    }

    private List<Template> header(String line, UpdaterArgs args) {
        Matcher definition = IrOutline.DEFINITION.matcher(line);
        int open = definition.lookingAt() ? definition.end() : 0;
        if (args.version() < 2 && !args.has("--function-signature")) {
            return List.of(
                    args.builder(line.substring(definition.start(1), open)).build("-LABEL", " ", escapes));
        }
        int split = args.version() >= 3 ? open : open - 1;
        Template rest = captured(line.substring(split), args, Map.of(), true).build("-SAME", " ", escapes);
        boolean apart = !rest.captures().isEmpty() || args.has("-p", "--preserve-names");
        TemplateBuilder label = args.builder(apart ? line.substring(0, split) : line);
        if (args.version() < 2) {
            label = args.builder("define _" + line.substring(definition.start(1), apart ? split : line.length()))
                    .loosen(Pattern.compile("^define (_)"), 1, "[^@]+");
        }
        Template first = label.build("-LABEL", " ", escapes);
        return apart ? List.of(first, rest) : List.of(first);
    }

    /** {@code blocks} tells of each block that is to be captured whether anything refers to it. */
    private TemplateBuilder captured(String text, UpdaterArgs args, Map<String, Boolean> blocks, boolean header) {
        TemplateBuilder builder = args.builder(text).loosen(DIRECTORY, 1, ".*").loosen(FILE_FOLDER, 1, ".*");
        if (args.has("-p", "--preserve-names")) {
            return builder;
        }
        String line = builder.line();
        if (line.endsWith(":") && blocks.containsKey(line.substring(0, line.length() - 1))) {
            String block = line.substring(0, line.length() - 1);
            String key = blocks.getOrDefault(block, false) ? block : line;
            builder.capture(
                    0,
                    key.length(),
                    new Template.Capture(key, name(block, "BB", args), key.equals(block) ? ".*" : ".*:", true));
        }
        for (Matcher token = TOKEN.matcher(line); token.find(); ) {
            String local = token.group(1);
            boolean defines = line.startsWith(" = ", token.end());
            if (local != null && blocks.containsKey(local)) {
                builder.capture(
                        token.start(1), token.end(), new Template.Capture(local, name(local, "BB", args), ".*", false));
            } else if (local != null && !line.startsWith("@")) {
                builder.capture(
                        token.start(),
                        token.end(),
                        new Template.Capture("%" + local, name(local, "TMP", args), "%.*", header || defines));
            } else if (token.group(2) != null) {
                String name = (token.group(2).equals("#") ? "ATTR" : "GLOB") + token.group(3);
                builder.capture(
                        token.start(3),
                        token.end(),
                        new Template.Capture(token.group(2) + " " + token.group(3), name, "[0-9]+", defines));
            } else if (token.group(5) != null) {
                String node = token.group(5);
                String kind = ATTACHMENTS.getOrDefault(Objects.requireNonNullElse(token.group(4), ""), "META");
                String type = kind.equals("TBAA") && args.version() >= 6 ? accessType(node) : "";
                builder.capture(
                        token.start(5),
                        token.end(),
                        new Template.Capture(node, type + kind + node.substring(1), "![0-9]+", defines));
            }
        }
        return builder;
    }

    /** The start of a name for a TBAA tag, such as {@code INT_}. */
    private String accessType(String tag) {
        String type = NODE.matcher(nodes.getOrDefault(tag, ""))
                .results()
                .skip(1)
                .findFirst()
                .map(MatchResult::group)
                .orElse("");
        Matcher name = Pattern.compile("\"(?:omnipotent )?(p\\d+ )?(?:omnipotent )?([A-Za-z_][\\w ]*)\"")
                .matcher(nodes.getOrDefault(type, ""));
        return !name.find()
                ? ""
                : (name.group(2).replace(" pointer", "ptr").replace(' ', '_') + (name.group(1) == null ? "_" : "ptr_"))
                        .toUpperCase(Locale.ROOT);
    }

    private String name(String value, String numbered, UpdaterArgs args) {
        String name = value.replaceFirst("^\\.", "DOT").replaceAll("\\W", "_").toUpperCase(Locale.ROOT);
        if (Character.isDigit(name.charAt(0))) {
            return numbered + name;
        } else if (name.matches("(TMP|BB|ATTR|GLOB|META|DBG|PROF|TBAA|RNG|LOOP)\\d+")) {
            return args.last("--prefix-filecheck-ir-name", "").toUpperCase(Locale.ROOT) + name;
        }
        return isReserved.test(name) ? name + "_" : name;
    }

    @Override
    public List<Template> section(String name, UpdaterArgs args, List<Template> checked) {
        Predicate<String> wanted = line -> line.matches(
                name.equals(GLOBALS) ? "@\\S+ = .*" : name.equals(ATTRIBUTES) ? "attributes #.*" : "!\\d+ = .*");
        if (!args.globals().equals("all")) {
            Set<String> reached = name.equals(METADATA) ? reached(checked) : Set.of();
            wanted = wanted.and(line -> reached.contains(line.substring(0, line.indexOf(' '))));
        }
        if (args.has("--global-value-regex")) {
            wanted = wanted.and(line -> args.values("--global-value-regex").stream()
                    .anyMatch(regex -> line.matches("[@!](?:" + regex + ") = .*")));
        }
        return outside.stream()
                .filter(wanted)
                .map(line -> captured(line, args, Map.of(), false).build("", " ", escapes))
                .toList();
    }

    private Set<String> reached(List<Template> checked) {
        var reached = new HashSet<String>();
        var pending = new ArrayDeque<String>();
        checked.forEach(line -> line.captures().forEach(capture -> pending.add(capture.key())));
        while (!pending.isEmpty()) {
            String node = pending.remove();
            if (reached.add(node)) {
                NODE.matcher(nodes.getOrDefault(node, "")).results().forEach(next -> pending.add(next.group()));
            }
        }
        return reached;
    }
}
