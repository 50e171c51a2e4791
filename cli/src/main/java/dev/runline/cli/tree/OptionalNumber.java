package dev.runline.cli.tree;

import java.util.Map;
import java.util.Stack;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lets an option take a number or stand alone, as the old script's did, without swallowing the repository after it. */
public final class OptionalNumber implements IParameterPreprocessor {
    @Override
    public boolean preprocess(Stack<String> rest, CommandSpec command, ArgSpec option, Map<String, Object> info) {
        boolean attached = "=".equals(info.get("separator"));
        if (!attached && (rest.isEmpty() || !rest.peek().matches("-?\\d+"))) {
            rest.push(((OptionSpec) option).fallbackValue());
        }
        return false;
    }
}
