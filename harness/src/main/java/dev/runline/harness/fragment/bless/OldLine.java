package dev.runline.harness.fragment.bless;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** A check that a test already has, and the question of whether it would do for a line of today's output. */
final class OldLine {
    private static final String NAME = "[-\\w$.]+";
    private static final Pattern REGEX_BLOCK = Pattern.compile("\\{\\{(.*?)}}");

    private final Template template;
    private final String shape;
    private final List<Template.Capture> captures;
    private final @Nullable Pattern whole;

    OldLine(Template template) {
        this.template = template;
        shape = template.shape();
        captures = template.captures();
        whole = compile();
    }

    Template template() {
        return template;
    }

    private @Nullable Pattern compile() {
        var regex = new StringBuilder();
        int count = 0;
        for (Template.Piece piece : template.pieces()) {
            if (piece instanceof Template.Capture capture) {
                regex.append("(?<c" + count++ + ">" + oneName(capture.regex()) + ")");
            } else {
                String text = ((Template.Fixed) piece).pattern().replaceAll("[ \t]+", " ");
                int done = 0;
                for (Matcher block = REGEX_BLOCK.matcher(text); block.find(); done = block.end()) {
                    regex.append(Pattern.quote(text.substring(done, block.start())));
                    regex.append("(?:").append(block.group(1)).append(')');
                }
                regex.append(Pattern.quote(text.substring(done)));
            }
        }
        try {
            return Pattern.compile(regex.toString());
        } catch (PatternSyntaxException onlyPosixReadsIt) {
            return null;
        }
    }

    /** A capture such as {@code %.*} could swallow a new operand, and the line would seem unchanged. */
    private static String oneName(String regex) {
        if (regex.equals(".*:")) {
            // A label that is captured with its colon would not do for a block that has gained a use.
            return "(?!)";
        }
        return regex.isEmpty() || regex.startsWith("%") ? "%" + NAME : regex.matches("\\.[*+]|\\[\\^.*") ? NAME : regex;
    }

    boolean matches(String actual) {
        return whole != null && whole.matcher(actual).matches();
    }

    /**
     * This line's captures with the keys that they would have, if it checks the whole of a new line.
     *
     * @param fresh the new line, once for each output that is to share it
     * @param freshShape that of the first
     */
    Optional<List<Template.Capture>> fit(List<Template> fresh, String freshShape) {
        if (!template.suffix().matches("|-NEXT|-SAME|-LABEL|-EMPTY")) {
            return Optional.empty();
        }
        var keyed = new ArrayList<Template.Capture>();
        if (shape.equals(freshShape)) {
            for (Template.Capture now : fresh.get(0).captures()) {
                Template.Capture old = captures.get(keyed.size());
                if (!old.regex().isEmpty()
                        && (old.regex().charAt(0) == '!') != now.regex().startsWith("!")) {
                    return Optional.empty();
                }
                keyed.add(new Template.Capture(
                        now.key(), old.name(), old.defines() ? old.regex() : now.regex(), old.defines()));
            }
            return Optional.of(keyed);
        }
        String actual = fresh.get(0).actual();
        Matcher match = whole == null || actual.isEmpty() ? null : whole.matcher(actual);
        if (match == null || !match.matches() || !fresh.stream().allMatch(line -> matches(line.actual()))) {
            return Optional.empty();
        }
        for (Template.Capture old : captures) {
            String group = "c" + keyed.size();
            if (match.group(group).isEmpty()) {
                return Optional.empty();
            }
            char before = match.start(group) == 0 ? ' ' : actual.charAt(match.start(group) - 1);
            String key = ("#@!".indexOf(before) >= 0 ? before + " " : "") + match.group(group);
            keyed.add(
                    new Template.Capture(key, old.name(), old.regex().isEmpty() ? "%.*" : old.regex(), old.defines()));
        }
        return Optional.of(keyed);
    }
}
