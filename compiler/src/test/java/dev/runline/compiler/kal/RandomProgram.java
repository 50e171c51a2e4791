package dev.runline.compiler.kal;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A typed program that nests records, classes, unions and arrays at random, moves their values through variables, calls
 * and the heap with allocations in between, and prints them. It knows what it must print.
 */
final class RandomProgram {
    private static final String LIBRARY = """
            abstract class Carrier[T] { def carry(self, value: T, depth: int) -> T; }
            class Direct[T]: Carrier[T] {
              def carry(self, value: T, depth: int) -> T { str(depth); return value; }
            }
            class Stored[T]: Carrier[T] {
              def carry(self, value: T, depth: int) -> T {
                var items = array[T](3);
                items[0] = value;
                for i in 1..3 { str(i); items[i] = Cell[T](true, items[i - 1]).get(); }
                return pass[T](items[2], depth - 1);
              }
            }
            record Cell[T] { flag: bool; value: T; def get(self) -> T { str(0); return self.value; } }
            def pass[T](value: T, depth: int) -> T {
              var carrier: Carrier[T] = Direct[T]();
              if depth > 0 { carrier = Stored[T](); }
              return [Cell[T](false, carrier.carry(value, depth))][0].get();
            }
            """;

    private final Random random;
    private final List<RandomType> shapes = new ArrayList<>();
    private final StringBuilder source = new StringBuilder(LIBRARY);
    private final StringBuilder output = new StringBuilder();

    /** An expression, and what it prints as. */
    private record Sample(String code, String text) {}

    private record RandomType(String name, Supplier<Sample> samples) {}

    RandomProgram(long seed) {
        random = new Random(seed);
        shapes.add(new RandomType("int", () -> literal(random.nextLong())));
        shapes.add(new RandomType("float", () -> literal(random.nextInt(100) + 0.5)));
        shapes.add(new RandomType("bool", () -> literal(random.nextBoolean())));
        shapes.add(new RandomType("nil", () -> literal("nil")));
        shapes.add(new RandomType("str", () -> {
            int number = random.nextInt(1000);
            return new Sample("str(" + number + ")", "" + number);
        }));
        for (int i = 0; i < 9; i++) {
            shapes.add(
                    switch (random.nextInt(6)) {
                        case 0 -> array(pick());
                        case 1 -> composite("class", "C" + i);
                        case 2, 3 -> composite("record", "R" + i);
                        default -> union(List.of(pick(), pick(), pick()));
                    });
        }
        writeMain();
    }

    String source() {
        return source.toString();
    }

    String output() {
        return output.toString();
    }

    private void writeMain() {
        source.append("def main() {\n");
        List<RandomType> types = shapes.subList(shapes.size() - 5, shapes.size());
        List<String> texts = new ArrayList<>();
        for (RandomType type : types) {
            Sample sample = type.samples().get();
            source.append("  var v%d: %s = %s;\n".formatted(texts.size(), type.name(), sample.code()));
            texts.add(sample.text());
        }
        for (int step = 0; step < 8; step++) {
            int i = random.nextInt(types.size());
            String type = types.get(i).name();
            Sample other = types.get(i).samples().get();
            int rounds = random.nextInt(3);
            source.append(
                    "  for n in 0..int(\"%d\") { var old = v%d; v%d = %s; if n == 0 { v%d = pass[%s](old, n + 1); } }\n"
                            .formatted(rounds, i, i, other.code(), i, type));
            texts.set(i, rounds == 2 ? other.text() : texts.get(i));
            int shown = random.nextInt(types.size());
            source.append("  print(v%d);\n".formatted(shown));
            output.append(texts.get(shown)).append('\n');
        }
        source.append("}\n");
    }

    private RandomType pick() {
        return shapes.get(Math.max(random.nextInt(shapes.size()), random.nextInt(shapes.size()) - 2));
    }

    private static Sample literal(Object value) {
        return new Sample(value.toString(), value.toString());
    }

    private RandomType union(List<RandomType> members) {
        String name = members.stream().map(RandomType::name).collect(Collectors.joining(" | "));
        return new RandomType(name, () -> {
            Sample sample =
                    members.get(random.nextInt(members.size())).samples().get();
            return new Sample("pass[" + name + "](" + sample.code() + ", 0)", sample.text());
        });
    }

    private RandomType array(RandomType element) {
        return new RandomType("array[" + element.name() + "]", () -> {
            Sample first = element.samples().get();
            Sample second = element.samples().get();
            return new Sample(
                    "[" + first.code() + ", " + second.code() + "]", "[" + first.text() + ", " + second.text() + "]");
        });
    }

    private RandomType composite(String keyword, String name) {
        List<RandomType> fields =
                Stream.generate(this::pick).limit(random.nextInt(5)).toList();
        source.append(keyword + " " + name + " {");
        StringBuilder text = new StringBuilder("\"" + name + "<\"");
        for (int i = 0; i < fields.size(); i++) {
            source.append(" f" + i + ": " + fields.get(i).name() + ";");
            text.append(" + str(self.f" + i + ") + \";\"");
        }
        source.append(" def __str__(self) -> str { return " + text + " + \">\"; } }\n");
        return new RandomType(name, () -> {
            List<Sample> values =
                    fields.stream().map(field -> field.samples().get()).toList();
            return new Sample(
                    values.stream().map(Sample::code).collect(Collectors.joining(", ", name + "(", ")")),
                    values.stream().map(value -> value.text() + ";").collect(Collectors.joining("", name + "<", ">")));
        });
    }
}
