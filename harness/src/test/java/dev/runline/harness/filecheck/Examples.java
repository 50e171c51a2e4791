package dev.runline.harness.filecheck;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Makes random commands. Alphabets are small, so that patterns often match and matches often collide. */
final class Examples {
    private final Random random;

    Examples(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    Example directives() {
        var checks = new StringBuilder();
        List<String> options = options();
        String input =
                some(1, 14, () -> some(0, 4, this::word) + pick("\n", "\n", "\n", "\n", "\n", "\r\n", "\n\n", "\r"));
        checks.append(pick("", "CHECK: [[X:.]]\n", "CHECK: {{^}}\n"));
        for (int n = 1 + random.nextInt(5); n > 0; n--) {
            String suffix =
                    pick("", "", "", "-NEXT", "-SAME", "-NOT", "-DAG", "-DAG", "-DAG", "-LABEL", "-COUNT-2", "-EMPTY");
            String pattern =
                    suffix.equals("-EMPTY") ? "" : some(1, 2, suffix.equals("-LABEL") ? this::word : this::piece);
            String prefix = options.contains("--check-prefixes=CHECK,B") ? pick("CHECK", "B") : "CHECK";
            checks.append(
                    pick("", "; ", "\t// ") + prefix + suffix + (oneIn(15) ? "{LITERAL}" : "") + pick(": ", ": ", ":"));
            checks.append(pattern).append(pick("\n", "\n", " \n", "\r\n", "\nCOM: CHECK: z\n"));
        }
        if (!oneIn(4)) {
            options.addAll(List.of("-D#N=1", "-DY=" + word(), "-D$G=a"));
        }
        return new Example(checks.toString(), oneIn(5) ? input.strip() : input, options);
    }

    Example scopes() {
        String checks = some(
                2,
                8,
                () -> pick(
                                "CHECK-LABEL: a",
                                "CHECK-LABEL: a",
                                "CHECK: [[#N:]]",
                                "CHECK: [[#N]]",
                                "CHECK: [[#$M:]]",
                                "CHECK: [[#$M]]",
                                "CHECK: [[X:1]]",
                                "CHECK: [[X]]",
                                "CHECK-LABEL: a [[#N:]]",
                                "CHECK-NOT: [[#@LINE]]0")
                        + "\n");
        return new Example(
                checks,
                "1 1 1 1\na 1 1 1 1\n".repeat(6),
                List.of(
                        "--enable-var-scope",
                        "-D#N=1",
                        "-DX=1",
                        "-DX=2",
                        pick("-v", "--implicit-check-not=x[[@LINE]]")));
    }

    Example regexes() {
        String pattern = some(1, 4, () -> switch (random.nextInt(8)) {
            case 0 -> pick("a", "b", "[[P]]", "[[Q]]");
            case 1, 2 -> "{{" + regex(2) + "}}";
            default -> "[[" + pick("P", "Q", "R") + ":" + regex(2) + "]]";
        });
        // LLVM's engine can miss an anchor that must hold twice at one position, which is a documented difference.
        if (pattern.matches(".*(:[<>]:.*:[<>]:|(:[<>]:|[$]|[^\\[]\\^).*\\[[PQ]]).*")) {
            return regexes();
        }
        String input = some(1, oneIn(4) ? 400 : 30, () -> pick("a", "a", "a", "b", "b", "c", "A", " ", "\n", "1"));
        return new Example(
                "CHECK" + pick("", "-COUNT-3", "-COUNT-40") + ": " + pattern + "\n",
                input,
                List.of("-v", "-DP=a", "-DQ=", oneIn(6) ? "--ignore-case" : "--dump-input=never"));
    }

    Example malformedRegexes() {
        String regex = some(
                1,
                6,
                () -> pick(
                        "a",
                        "b",
                        "(",
                        ")",
                        "(a)",
                        "[",
                        "[",
                        "]",
                        "]",
                        "^",
                        "$",
                        "*",
                        "+",
                        "?",
                        "|",
                        "{",
                        "}",
                        "{1",
                        "{2,1}",
                        "{256}",
                        ",",
                        "-",
                        "\\",
                        "\\1",
                        ".",
                        "[:",
                        ":]",
                        "[:alpha:]",
                        "[.",
                        ".]",
                        "[=",
                        "=]",
                        "[.hyphen.]",
                        "\351",
                        "\0"));
        return new Example(
                "CHECK: " + pick("", "a", "{{a*}}") + "{{" + regex + "}}" + pick("", "1", "{{b}}") + "\n",
                "ab-a]{1,\351\0^aa1b\n",
                List.of("-v", "--dump-input=never"));
    }

    Example numbers() {
        String block = "[[#" + format() + pick("", "", "R:", " R : ", "N:") + pick("", "", "", "==")
                + (oneIn(6) ? "" : expression(2)) + "]]";
        String checks = "CHECK: [[#" + format() + "N:]] [[#" + format() + "M:]]\nCHECK: "
                + (oneIn(3) ? damage(block) : block) + "\nCHECK: [[#" + pick("R", "N", "D") + "]]"
                + pick("", "[[@LINE+1]]", damage("[[@LINE-1]]")) + "\n";
        String input = some(
                20,
                40,
                () -> pick("0", "1", "2", "10", "-3", "007", "ff", "0x1F", "0x0a", "18446744073709551616") + " ");
        String definition = "#" + format() + "D=" + pick("1", "-5", "0x10+1", "div(1,0)", "2", "3", "4", "5", "6", "7");
        return new Example(
                checks,
                input,
                List.of("-v", "--dump-input=never", "-D" + (oneIn(8) ? damage(definition) : definition)));
    }

    Example malformed() {
        Example sound = directives();
        String checks = damage(oneIn(2) ? sound.checks() : damage(sound.checks()));
        if (oneIn(3)) {
            checks += pick("CHECK", "B", "COM", "xCHECK", "CHECK-B")
                    + some(
                            0,
                            3,
                            () -> pick(
                                    "-",
                                    "_",
                                    "NOT",
                                    "-NOT",
                                    "-DAG",
                                    "_NEXT",
                                    "-COUNT-",
                                    "0",
                                    "2",
                                    "-1",
                                    "99999999999",
                                    "{LITERAL}",
                                    "{ LITERAL , LITERAL }",
                                    "{"))
                    + pick(":", ": a\n", "");
        }
        return new Example(checks, sound.input(), sound.options());
    }

    Example commandLines() {
        List<String> options = new ArrayList<>();
        for (int n = 1 + random.nextInt(3); n > 0; n--) {
            options.add(pick("-", "--")
                    + pick(
                            "v",
                            "vv",
                            "vvv",
                            "vDX=1",
                            "color",
                            "allow-empty",
                            "check-prefix",
                            "check-prefixes",
                            "comment-prefixes",
                            "input-file",
                            "dump-input",
                            "dump-input-context",
                            "dump-input-filter",
                            "D",
                            "DX",
                            "D#X",
                            "implicit-check-not",
                            "stats",
                            "rng-seed",
                            "strict-whitespac",
                            "",
                            "ignore-case",
                            "print-options")
                    + pick(
                            "",
                            "",
                            "",
                            "=",
                            "=0",
                            "=true",
                            "=A",
                            "=A,CHECK",
                            "=A,A",
                            "=CHECK",
                            "=all",
                            "=always",
                            "=0x2",
                            "=c",
                            "={{",
                            "=a[[b"));
        }
        return new Example("CHECK: a\nA: b\n", pick("a\nb\n", "b\n", ""), options);
    }

    /** Drops, doubles, swaps or damages a few lines. */
    String mutate(String text) {
        List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
        for (int n = random.nextInt(4); n > 0 && lines.size() > 1; n--) {
            int i = random.nextInt(lines.size());
            switch (random.nextInt(4)) {
                case 0 -> lines.remove(i);
                case 1 -> lines.add(i, lines.get(i));
                case 2 -> Collections.swap(lines, i, random.nextInt(lines.size()));
                default -> lines.set(i, damage(lines.get(i)));
            }
        }
        return String.join("\n", lines);
    }

    List<String> options() {
        List<String> options = new ArrayList<>();
        for (int n = random.nextInt(5); n > 0; n--) {
            options.add(pick(
                    "-v",
                    "-vv",
                    "-vv",
                    "--color",
                    "--strict-whitespace",
                    "--match-full-lines",
                    "--ignore-case",
                    "--enable-var-scope",
                    "--allow-deprecated-dag-overlap",
                    "--allow-empty",
                    "--allow-unused-prefixes",
                    "--check-prefixes=CHECK,B",
                    "--implicit-check-not=" + piece(),
                    "--dump-input=" + pick("always", "never"),
                    "--dump-input-context=" + random.nextInt(3),
                    "--dump-input-context=0",
                    "--dump-input-filter=" + pick("all", "annotation", "annotation-full", "error")));
        }
        return options;
    }

    private String word() {
        return pick("a", "a", "a", "b", "b", "ab", "a b", "B", "1", "2", "a\t", " b", "c.", "\"");
    }

    private String piece() {
        return oneIn(2)
                ? word()
                : pick(
                        "{{.*}}",
                        "{{a|b}}",
                        "{{[ab]+}}",
                        "{{^}}",
                        "{{$}}",
                        "{{[[:space:]]+}}",
                        "[[X:.]]",
                        "[[X]]",
                        "[[Y]]",
                        "[[$G]]",
                        "[[Y:b*]]",
                        "[[#N:]]",
                        "[[#N]]",
                        "[[#N+1]]",
                        "[[#]]",
                        "[[@LINE]]",
                        "[[[Y]]");
    }

    private String regex(int depth) {
        String branch = some(1, 2, () -> {
            if (depth == 2 && oneIn(8)) {
                return pick("^", "$", "[[:<:]]", "[[:>:]]");
            }
            String atom = depth > 0 && oneIn(4)
                    ? "(" + regex(depth - 1) + ")"
                    : pick("a", "a", "b", "c", ".", "[ab]", "[^a]", "[[:space:]a]", "[[:upper:]1]");
            return atom + pick("", "", "", "*", "*", "+", "?", pick("{2}a?", "{0,2}b?", "{1,3}c?", "{2,}a?", "{0}a"));
        });
        return oneIn(5) ? branch + "|" + regex(0) : branch;
    }

    private String format() {
        return oneIn(2)
                ? ""
                : pick("%u,", "%d,", "%d, ", "%x,", "%X,", "%#x,", "%#X,", "%.2u,", "%.3d,", "%#.2x,", "%.2,");
    }

    private String expression(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(5)) {
            case 1 -> expression(depth - 1) + pick("+", "-", " + ", " - ") + expression(depth - 1);
            case 2 ->
                pick("add", "sub", "mul", "div", "min", "max") + "(" + expression(depth - 1) + pick(",", ", ")
                        + expression(depth - 1) + ")";
            case 3 -> "(" + expression(depth - 1) + ")";
            default ->
                pick(
                        "N",
                        "N",
                        "M",
                        "M",
                        "D",
                        "@LINE",
                        "0",
                        "1",
                        "-2",
                        "0x10",
                        "010",
                        "0b11",
                        "0x",
                        "0o7",
                        "9223372036854775808",
                        "18446744073709551615");
        };
    }

    private String damage(String text) {
        int at = random.nextInt(text.length() + 1);
        String insert = pick(
                "", "", " ", "[", "]", "[[", "]]", "{{", "}}", "(", ")", ",", ":", "#", "@", "$", "%", "-", "_", "=",
                "\\", "x", "9", "*");
        return text.substring(0, at) + insert + text.substring(Math.min(text.length(), at + random.nextInt(3)));
    }

    private String some(int least, int most, Supplier<String> part) {
        var out = new StringBuilder();
        for (int n = least + random.nextInt(most - least + 1); n > 0; n--) {
            out.append(part.get());
        }
        return out.toString();
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private boolean oneIn(int n) {
        return random.nextInt(n) == 0;
    }
}
