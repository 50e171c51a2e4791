package dev.runline.harness.program.cmake;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** CMake's commands that only compute variables. */
record ValueCommands(Scope scope, Directory directory) {
    /** Returns whether the command is one of these. */
    boolean run(Arguments arguments) {
        switch (arguments.command()) {
            case "set", "unset" -> set(arguments.next(), arguments);
            case "option" -> option(arguments.next(), arguments.rest());
            case "list" -> list(arguments.next(), arguments.next(), arguments);
            case "string" -> string(arguments.next(), arguments);
            case "file" -> file(arguments.next(), arguments);
            case "get_filename_component" -> scope.set(arguments.next(), component(arguments.next(), arguments));
            case "separate_arguments" -> separate(arguments.next(), arguments);
            case "cmake_parse_arguments" -> parseArguments(arguments.next(), arguments);
            default -> {
                return false;
            }
        }
        arguments.end();
        return true;
    }

    private void set(String name, Arguments arguments) {
        if (name.startsWith("ENV{")) {
            throw arguments.unknown(name);
        }
        Scope target = arguments.flag("PARENT_SCOPE") ? scope.parent() : scope;
        List<String> values = arguments.until(List.of("CACHE"));
        List<String> cache = arguments.rest();
        if (!cache.isEmpty() && !cache.contains("FORCE") && scope.get(name).isPresent()) {
            return;
        }
        if (values.isEmpty()) {
            target.unset(name);
        } else {
            target.set(name, values);
        }
    }

    private void option(String name, List<String> helpAndValue) {
        scope.set(name, scope.get(name).orElse(helpAndValue.size() > 1 ? helpAndValue.get(1) : "OFF"));
    }

    private void list(String action, String name, Arguments arguments) {
        var items = new ArrayList<>(scope.list(name));
        switch (action) {
            case "APPEND" -> items.addAll(arguments.rest());
            case "PREPEND" -> items.addAll(0, arguments.rest());
            case "INSERT" -> items.addAll(index(arguments.next(), items.size(), items.size()), arguments.rest());
            case "REMOVE_ITEM" -> items.removeAll(arguments.rest());
            case "REMOVE_DUPLICATES" -> items = new ArrayList<>(new LinkedHashSet<>(items));
            case "SORT" -> Collections.sort(items);
            case "REVERSE" -> Collections.reverse(items);
            case "FILTER" -> {
                boolean keep = arguments.next().equals("INCLUDE");
                Pattern pattern =
                        CMakeRegex.compile(arguments.option("REGEX").orElseThrow(() -> arguments.unknown(action)));
                items.removeIf(item -> pattern.matcher(item).find() != keep);
            }
            default -> {
                String answer = switch (action) {
                    case "LENGTH" -> Integer.toString(items.size());
                    case "FIND" -> Integer.toString(items.indexOf(arguments.next()));
                    case "GET" -> items.get(index(arguments.next(), items.size(), items.size() - 1));
                    case "JOIN" -> String.join(arguments.next(), items);
                    default -> throw arguments.unknown(action);
                };
                scope.set(arguments.next(), answer);
                return;
            }
        }
        if (!items.isEmpty() || scope.get(name).isPresent()) {
            scope.set(name, items);
        }
    }

    private static int index(String text, int size, int last) {
        int index = text.matches("-?\\d{1,9}") ? Integer.parseInt(text) : Integer.MAX_VALUE;
        index += index < 0 ? size : 0;
        if (index < 0 || index > last) {
            throw new NotUnderstoodException("the list has no index " + text);
        }
        return index;
    }

    private void string(String action, Arguments arguments) {
        String first = arguments.next();
        switch (action) {
            case "APPEND" -> scope.set(first, scope.get(first).orElse("") + String.join("", arguments.rest()));
            case "CONCAT" -> scope.set(first, String.join("", arguments.rest()));
            case "TOUPPER" -> scope.set(arguments.next(), first.toUpperCase(Locale.ROOT));
            case "TOLOWER" -> scope.set(arguments.next(), first.toLowerCase(Locale.ROOT));
            case "STRIP" -> scope.set(arguments.next(), first.strip());
            case "REPLACE" -> {
                String replacement = arguments.next();
                scope.set(arguments.next(), String.join("", arguments.rest()).replace(first, replacement));
            }
            default -> {
                if (!action.equals("REGEX") || !first.equals("REPLACE")) {
                    throw arguments.unknown(action);
                }
                Pattern pattern = CMakeRegex.compile(arguments.next());
                String template = arguments.next();
                scope.set(
                        arguments.next(),
                        pattern.matcher(String.join("", arguments.rest()))
                                .replaceAll(match -> Matcher.quoteReplacement(fill(template, match))));
            }
        }
    }

    private static String fill(String template, MatchResult match) {
        String filled = template;
        for (int group = 0; group <= match.groupCount(); group++) {
            filled = filled.replace("\\" + group, Objects.toString(match.group(group), ""));
        }
        return filled;
    }

    private void file(String action, Arguments arguments) {
        if (action.equals("GLOB")) {
            arguments.flag("CONFIGURE_DEPENDS");
            Optional<Path> base = arguments.option("RELATIVE").map(directory::resolve);
            scope.set(
                    arguments.next(),
                    directory.glob(arguments.rest()).stream()
                            .map(file -> base.map(from -> from.relativize(file))
                                    .orElse(file)
                                    .toString())
                            .toList());
        } else if (action.equals("STRINGS")) {
            String text = new String(TextFile.bytes(directory.resolve(arguments.next())), ISO_8859_1);
            scope.set(
                    arguments.next(),
                    text.lines()
                            .map(line -> line.replace(";", "\\;").replaceAll("\\\\$", "\\\\ "))
                            .toList());
        } else if (action.equals("WRITE")) {
            write(directory.resolve(arguments.next()), String.join("", arguments.rest()));
        } else if (action.equals("COPY")) {
            Path destination = directory.generated.resolve(
                    arguments.option("DESTINATION").orElseThrow(() -> arguments.unknown(action)));
            for (String name : arguments.rest()) {
                Path file = directory.resolve(name);
                if (!name.startsWith("lit.")) {
                    directory.data.add(new Program.DataFile(
                            file,
                            directory
                                    .generated
                                    .relativize(destination.resolve(file.getFileName()))
                                    .toString()));
                }
            }
        } else {
            throw arguments.unknown(action);
        }
    }

    private void write(Path file, String text) {
        if (!file.startsWith(directory.generated) || file.equals(directory.generated)) {
            throw new NotUnderstoodException("runline writes files only in the binary folder");
        }
        // Nothing is written while programs are being found.
        scope.set(ProbeCommands.WRITTEN + file, text);
        String name = ShellQuoting.quote("./" + directory.generated.relativize(file));
        directory.generators.add(
                "mkdir -p \"$(dirname " + name + ")\" && printf %s " + ShellQuoting.quote(text) + " > " + name);
        directory.written = true;
    }

    private String component(String path, Arguments arguments) {
        String name = path.substring(path.lastIndexOf('/') + 1);
        String part = arguments.next();
        return switch (part) {
            case "NAME" -> name;
            case "NAME_WE" -> name.replaceFirst("\\..*", "");
            case "NAME_WLE" -> name.replaceFirst("\\.[^.]*$", "");
            case "EXT" -> name.replaceFirst("^[^.]*", "");
            case "DIRECTORY", "PATH" -> path.substring(0, Math.max(0, path.lastIndexOf('/')));
            case "ABSOLUTE" -> directory.resolve(path).toString();
            default -> throw arguments.unknown(part);
        };
    }

    private void separate(String name, Arguments arguments) {
        boolean given = arguments.flag("UNIX_COMMAND") || arguments.flag("NATIVE_COMMAND");
        String text =
                given ? String.join(" ", arguments.rest()) : scope.get(name).orElse("");
        scope.set(name, ShellParser.words(text).orElseThrow(() -> arguments.unknown(text)));
    }

    private void parseArguments(String prefix, Arguments arguments) {
        if (prefix.equals("PARSE_ARGV")) {
            throw arguments.unknown(prefix);
        }
        List<String> options = Scope.split(arguments.next());
        List<String> single = Scope.split(arguments.next());
        List<String> keywords = Stream.of(options, single, Scope.split(arguments.next()))
                .flatMap(List::stream)
                .toList();
        keywords.forEach(keyword -> scope.unset(prefix + "_" + keyword));
        options.forEach(keyword -> scope.set(prefix + "_" + keyword, "FALSE"));
        var unparsed = new ArrayList<>(arguments.until(keywords));
        while (!arguments.isEmpty()) {
            String keyword = arguments.next();
            List<String> values = arguments.until(keywords);
            int taken = options.contains(keyword)
                    ? 0
                    : single.contains(keyword) ? Math.min(1, values.size()) : values.size();
            if (taken > 0 || options.contains(keyword)) {
                scope.set(prefix + "_" + keyword, taken > 0 ? values.subList(0, taken) : List.of("TRUE"));
            }
            unparsed.addAll(values.subList(taken, values.size()));
        }
        scope.set(prefix + "_UNPARSED_ARGUMENTS", unparsed);
    }
}
