package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.BlockAddress;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantExpr;
import dev.runline.compiler.ir.ConstantFP;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.FunctionType;
import dev.runline.compiler.ir.Global;
import dev.runline.compiler.ir.GlobalAlias;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Constants as C expressions. Undefined values become zero. */
final class Constants {
    private final Operators operators;
    private final Symbols symbols;
    private final Map<Constant, Term> terms = new HashMap<>();
    private final Map<BasicBlock, Integer> blockNumbers = new HashMap<>();

    Constants(Operators operators, Symbols symbols) {
        this.operators = operators;
        this.symbols = symbols;
    }

    Term of(Constant constant) {
        Term term = terms.get(constant);
        if (term == null) {
            term = translate(constant);
            terms.put(constant, term);
        }
        return term;
    }

    /** Stands for the block's address, since GNU C's own addresses of labels cannot be written outside their function. */
    int number(BasicBlock block) {
        return blockNumbers.computeIfAbsent(block, key -> blockNumbers.size() + 1);
    }

    /** C takes two names for two objects, so an alias gives way to its target unless the linker may replace either. */
    static Constant resolve(Constant constant) {
        if (!(constant instanceof GlobalAlias alias) || Symbols.isWeak(alias)) {
            return constant;
        }
        return alias.aliasee() instanceof Global target && Symbols.isWeak(target) ? alias : resolve(alias.aliasee());
    }

    private Term translate(Constant written) {
        Constant constant = resolve(written);
        Type type = constant.type();
        operators.types.name(type);
        if (constant instanceof Global global) {
            return new Term(
                    type, (global.valueType() instanceof FunctionType ? "(ptr)" : "(ptr)&") + symbols.name(global));
        } else if (constant instanceof ConstantExpr expression) {
            return expression(expression);
        } else if (constant instanceof BlockAddress address) {
            return new Term(type, "(ptr)" + number(address.block()));
        } else if (constant.isZero() || constant.isUndefined()) {
            return operators.zero(type);
        } else if (type.isAggregate() || type.isVector()) {
            List<Constant> elements = constant.elements();
            return operators.types.compose(type, index -> of(elements.get(index)));
        } else if (constant instanceof ConstantInt integer) {
            return operators.integers.literal(type, integer.bigValue());
        } else if (constant instanceof ConstantFP real) {
            return operators.floats.literal(type, real.bits());
        }
        throw new UntranslatableException("the constant '" + constant + "'");
    }

    private Term expression(ConstantExpr expression) {
        List<Term> operands = expression.operands().stream().map(this::of).toList();
        Opcode opcode = expression.opcode();
        return switch (opcode) {
            case GET_ELEMENT_PTR -> operators.address(expression.sourceType(), expression.type(), operands);
            case ADD, SUB, MUL, XOR -> operators.binary(opcode, operands.get(0), operands.get(1));
            case TRUNC, PTR_TO_INT, INT_TO_PTR, BIT_CAST, ADDR_SPACE_CAST ->
                operators.convert(opcode, operands.get(0), expression.type());
            default -> throw new UntranslatableException("the constant '" + expression + "'");
        };
    }
}
