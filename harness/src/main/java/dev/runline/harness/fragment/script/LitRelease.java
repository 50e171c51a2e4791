package dev.runline.harness.fragment.script;

/**
 * What differs for a suite whose lit is older than 22.
 *
 * @param hasPercentT whether {@code %T} is the folder of {@code %t}, as up to lit 21
 * @param hasDefine whether DEFINE and REDEFINE are directives; before lit 16 they could be FileCheck's prefixes
 */
public record LitRelease(boolean hasPercentT, boolean hasDefine) {
    public static final LitRelease LATEST = new LitRelease(false, true);
}
