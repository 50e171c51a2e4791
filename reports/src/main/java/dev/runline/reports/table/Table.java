package dev.runline.reports.table;

import java.util.List;

/** Rows of cells under headings. Every row has a cell for each heading. */
public record Table(String title, List<String> headings, List<List<Cell>> rows) {}
