package dev.runline.harness.bless;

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

/** Calls that are tied by shared prefixes. Each reads some of the others' checks, so all are blessed or none. */
record Family(List<Call> calls) {
    static List<Family> among(List<Call> calls) {
        var families = new ArrayList<Family>();
        var rest = new ArrayList<>(calls);
        while (!rest.isEmpty()) {
            var prefixes = new HashSet<>(rest.get(0).prefixes());
            List<Call> members = List.of();
            for (boolean grew = true; grew; ) {
                members = rest.stream()
                        .filter(call -> !Collections.disjoint(call.prefixes(), prefixes))
                        .toList();
                grew = prefixes.addAll(new Family(members).prefixes());
            }
            rest.removeAll(members);
            families.add(new Family(members));
        }
        return families;
    }

    List<String> prefixes() {
        return calls.stream()
                .flatMap(call -> call.prefixes().stream())
                .distinct()
                .toList();
    }

    Optional<Refusal> obstacle() {
        return calls.stream()
                .filter(call -> !call.obstacle().isEmpty())
                .findFirst()
                .map(call -> refusal(call, call.obstacle()));
    }

    Refusal refusal(Call call, String cause) {
        return refusal(call.line().number(), cause);
    }

    Refusal refusal(int line, String cause) {
        return new Refusal(line, cause + "; the checks of " + String.join(", ", prefixes()) + " are left as they were");
    }

    /**
     * Shares out one part of the outputs, so that each call that has the part reads it exactly once, under a prefix
     * that as many calls share as can.
     *
     * @param what names the part in a message, or is empty
     */
    <T> Map<String, T> share(Map<Call, T> parts, String what) throws Refusal {
        List<String> agreed = prefixes().stream()
                .filter(prefix -> dissenter(prefix, parts).isEmpty())
                .sorted(Comparator.comparing(prefix -> -users(prefix).size()))
                .toList();
        var chosen = new LinkedHashMap<String, T>();
        List<Call> open = calls.stream().filter(parts::containsKey).toList();
        if (cover(open, agreed, parts, chosen, new HashSet<>())) {
            return chosen;
        }
        Call stuck = open.stream()
                .filter(call -> Collections.disjoint(call.prefixes(), agreed))
                .findFirst()
                .orElse(open.get(0));
        String prefix = stuck.prefixes().get(stuck.prefixes().size() - 1);
        Optional<Call> other = dissenter(prefix, parts);
        throw refusal(
                stuck,
                other.isEmpty()
                        ? "no choice of prefixes gives each RUN line its own output" + what
                                + "; give each a prefix of its own"
                        : "the RUN lines at " + users(prefix).get(0).line().number() + " and "
                                + other.get().line().number() + " share the prefix " + prefix + " but disagree" + what
                                + "; give each a prefix of its own");
    }

    private <T> boolean cover(
            List<Call> open, List<String> agreed, Map<Call, T> parts, Map<String, T> chosen, Set<List<Call>> tried) {
        if (open.isEmpty() || !tried.add(open)) {
            return open.isEmpty();
        }
        Call first = open.get(0);
        for (String prefix : agreed) {
            List<Call> users = users(prefix);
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

    private List<Call> users(String prefix) {
        return calls.stream().filter(call -> call.prefixes().contains(prefix)).toList();
    }

    private Optional<Call> dissenter(String prefix, Map<Call, ?> parts) {
        List<Call> users = users(prefix);
        return users.stream()
                .filter(call -> !Objects.equals(parts.get(call), parts.get(users.get(0))))
                .findFirst();
    }
}
