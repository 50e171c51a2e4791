package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Calls that are tied by shared prefixes. Each reads some of the others' checks, so all are blessed or none. */
record PrefixGroup(List<FileCheckCall> calls) {
    static List<PrefixGroup> among(List<FileCheckCall> calls) {
        var families = new ArrayList<PrefixGroup>();
        var rest = new ArrayList<>(calls);
        while (!rest.isEmpty()) {
            var prefixes = new HashSet<>(rest.get(0).prefixes());
            List<FileCheckCall> members = List.of();
            for (boolean grew = true; grew; ) {
                members = rest.stream()
                        .filter(call -> !Collections.disjoint(call.prefixes(), prefixes))
                        .toList();
                grew = prefixes.addAll(new PrefixGroup(members).prefixes());
            }
            rest.removeAll(members);
            families.add(new PrefixGroup(members));
        }
        return families;
    }

    List<String> prefixes() {
        return calls.stream()
                .flatMap(call -> call.prefixes().stream())
                .distinct()
                .toList();
    }

    /** Those that hide a line from some call, and are no prefix of another. */
    List<String> commentPrefixes() {
        return calls.stream()
                .flatMap(call -> call.options().commentPrefixes().stream())
                .distinct()
                .filter(Predicate.not(prefixes()::contains))
                .toList();
    }

    Optional<Refusal> obstacle() {
        return calls.stream()
                .filter(call -> !call.obstacle().isEmpty())
                .findFirst()
                .map(call -> new Refusal(call, call.obstacle()));
    }

    /**
     * Shares out one part of the outputs, so that each call that has the part reads it exactly once, under a prefix
     * that as many calls share as can.
     *
     * @param what names the part in a message, or is empty
     */
    <T> Map<String, T> share(Map<FileCheckCall, T> parts, String what) throws Refusal {
        List<String> agreed = prefixes().stream()
                .filter(prefix -> dissenter(prefix, parts).isEmpty())
                .sorted(Comparator.comparing(prefix -> -users(prefix).size()))
                .toList();
        var chosen = new LinkedHashMap<String, T>();
        List<FileCheckCall> open = calls.stream().filter(parts::containsKey).toList();
        if (cover(open, agreed, parts, chosen, new HashSet<>())) {
            return chosen;
        }
        FileCheckCall stuck = open.stream()
                .filter(call -> Collections.disjoint(call.prefixes(), agreed))
                .findFirst()
                .orElse(open.get(0));
        String prefix = stuck.prefixes().get(stuck.prefixes().size() - 1);
        Optional<FileCheckCall> other = dissenter(prefix, parts);
        throw new Refusal(
                stuck,
                other.isEmpty()
                        ? "no choice of prefixes gives each RUN line its own output" + what
                                + "; give each a prefix of its own"
                        : "the RUN lines at " + users(prefix).get(0).line().number() + " and "
                                + other.get().line().number() + " share the prefix " + prefix + " but disagree" + what
                                + "; give each a prefix of its own");
    }

    private <T> boolean cover(
            List<FileCheckCall> open,
            List<String> agreed,
            Map<FileCheckCall, T> parts,
            Map<String, T> chosen,
            Set<List<FileCheckCall>> tried) {
        if (open.isEmpty() || !tried.add(open)) {
            return open.isEmpty();
        }
        FileCheckCall first = open.get(0);
        for (String prefix : agreed) {
            List<FileCheckCall> users = users(prefix);
            if (users.contains(first) && open.containsAll(users)) {
                chosen.put(prefix, requireNonNull(parts.get(first)));
                if (cover(open.stream().filter(call -> !users.contains(call)).toList(), agreed, parts, chosen, tried)) {
                    return true;
                }
                chosen.remove(prefix);
            }
        }
        return false;
    }

    List<FileCheckCall> users(String prefix) {
        return calls.stream().filter(call -> call.prefixes().contains(prefix)).toList();
    }

    Optional<FileCheckCall> dissenter(String prefix, Map<FileCheckCall, ?> parts) {
        List<FileCheckCall> users = users(prefix);
        return users.stream()
                .filter(call -> !Objects.equals(parts.get(call), parts.get(users.get(0))))
                .findFirst();
    }
}
