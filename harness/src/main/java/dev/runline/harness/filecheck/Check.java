package dev.runline.harness.filecheck;

import java.util.List;

/** A directive that must match in order, with the -DAG and -NOT directives that come before it. */
record Check(CheckPattern pattern, List<CheckPattern> preceding) {}
