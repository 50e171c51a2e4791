package dev.runline.compiler.kal.check;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The functions outside a program that it can call, which take and give only doubles. */
final class Library {
    private static final List<String> BY_ARITY = List.of("abort drand48", """
            printd putchard acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp2 exp10 expm1 fabs \
            floor j0 j1 lgamma log log10 log1p log2 logb nearbyint rint round sin sinh sqrt tan tanh tgamma trunc \
            y0 y1 gamma nextdown nextup roundeven significand acospi asinpi atanpi cospi sinpi tanpi exp2m1 exp10m1 \
            log2p1 log10p1 logp1 rsqrt""", """
            atan2 atan2pi copysign drem fdim fmax fmaximum fmaxmag fmin fminimum fminmag fmod hypot nextafter pow powr \
            remainder scalb""", "fma");

    /** C functions of integers that are easily taken for these. */
    private static final Map<String, String> MEANT =
            Map.of("abs", "fabs", "rand", "drand48", "random", "drand48", "putchar", "putchard", "printf", "printd");

    private Library() {}

    static OptionalInt arity(String name) {
        return IntStream.range(0, BY_ARITY.size())
                .filter(arity -> List.of(BY_ARITY.get(arity).split(" ")).contains(name))
                .findFirst();
    }

    static Optional<String> meantBy(String name) {
        return Optional.ofNullable(MEANT.get(name));
    }
}
