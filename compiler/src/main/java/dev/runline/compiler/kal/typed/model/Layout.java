package dev.runline.compiler.kal.typed.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * How a value lies in memory. The IR's types, the collector's descriptors and the queries are all read off this.
 *
 * @param cells the whole value without gaps, so padding is bytes
 * @param offsets where each field, or each member of a union, begins
 */
public record Layout(List<Cell> cells, List<Integer> offsets) {
    public static final int WORD = 8;

    public enum Cell {
        BYTE,
        INT,
        FLOAT,
        REFERENCE;

        int size() {
            return this == BYTE ? 1 : WORD;
        }
    }

    static Layout of(Cell... cells) {
        return new Layout(List.of(cells), List.of());
    }

    /** The parts one after another, each aligned, as in a C structure. */
    static Layout sequence(List<Layout> parts) {
        List<Cell> cells = new ArrayList<>();
        List<Integer> offsets = new ArrayList<>();
        int size = 0;
        int alignment = 1;
        for (Layout part : parts) {
            size += pad(cells, size, part.alignment());
            offsets.add(size);
            cells.addAll(part.cells);
            size += part.size();
            alignment = Math.max(alignment, part.alignment());
        }
        pad(cells, size, alignment);
        return new Layout(cells, offsets);
    }

    public int size() {
        return cells.stream().mapToInt(Cell::size).sum();
    }

    public boolean hasInnerPointers() {
        return cells.contains(Cell.REFERENCE);
    }

    public List<Integer> referenceOffsets() {
        List<Integer> found = new ArrayList<>();
        int offset = 0;
        for (Cell cell : cells) {
            if (cell == Cell.REFERENCE) {
                found.add(offset);
            }
            offset += cell.size();
        }
        return found;
    }

    private int alignment() {
        return cells.stream().mapToInt(Cell::size).max().orElse(1);
    }

    private static int pad(List<Cell> cells, int size, int alignment) {
        int padding = Math.floorMod(-size, alignment);
        cells.addAll(Collections.nCopies(padding, Cell.BYTE));
        return padding;
    }
}
