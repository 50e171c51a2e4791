package dev.runline.harness.triage.reduce.ir;

import java.math.BigInteger;
import java.util.List;

/** A typed value as it is written. */
public sealed interface IrOperand {
    IrType type();

    /** A local or a global, with its sigil. */
    record Named(IrType type, String name) implements IrOperand {}

    /** Floating-point numbers too. */
    record Bits(IrType type, BigInteger bits) implements IrOperand {}

    record Zero(IrType type) implements IrOperand {}

    /** {@code undef} or {@code poison}. */
    record Undefined(IrType type) implements IrOperand {}

    record Aggregate(IrType type, List<IrOperand> members) implements IrOperand {}

    record Computed(IrType type, IrOperation operation) implements IrOperand {}
}
