package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function or a piece of data: what is compared between two links. Filled in while its file is read. */
final class Part {
    enum Kind {
        /** Has a breakpoint at its start. */
        FUNCTION,
        /** Has none, so that any test may have executed it. */
        OTHER_CODE,
        /** Data whose symbol gives its size. */
        OBJECT,
        /** Data up to the next address that something refers to, and so perhaps only a piece of an object. */
        UNSIZED,
        /** The same, where it reads as text. */
        STRING,
        /** A jump table or a table of exception handlers, which only its own function can reach. */
        TABLE,
        /** What matters to every process: a whole section, or what the loader reads. */
        ROOT
    }

    /** Parts by index, from {@code first} up to but not including {@code end}. */
    record Range(int first, int end) {}

    final int start;
    final int section;
    int end;
    Kind kind;
    int index;

    /** The symbol that names it, or -1. */
    int symbol = -1;

    /** A hash of that name; 0 if it has none. */
    long name;

    /** Whether no other part has the name, so that a reference to it need not depend on its content. */
    boolean isUnique;

    /** Of its name, its bytes and what it refers to. */
    long hash;

    /** Those that its hash has yet to take in, since they are known only by their content. */
    List<Part> embedded = List.of();

    /** Those that running or reading it may lead to, with no breakpoint on the way. */
    List<Part> reaches = List.of();

    /** Those that one of its references may really mean. */
    List<Range> nearby = List.of();

    /** Of those that refer to it, the one with the lowest name, which is the same in every layout. */
    @Nullable
    Part user;

    Part(Kind kind, int section, int start, int end) {
        this.kind = kind;
        this.section = section;
        this.start = start;
        this.end = end;
    }

    boolean isCode() {
        return kind == Kind.FUNCTION || kind == Kind.OTHER_CODE;
    }

    void mix(long value) {
        hash = Hash64.of(hash, value);
    }

    /** Most lists stay empty, and there are a million of them. */
    static <T> List<T> plus(List<T> list, T item) {
        List<T> grown = list.isEmpty() ? new ArrayList<>(4) : list;
        grown.add(item);
        return grown;
    }
}
