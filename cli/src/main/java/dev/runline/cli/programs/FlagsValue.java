package dev.runline.cli.programs;

import dev.runline.harness.support.text.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Takes the next word as an option's value, also where it starts like one of runline's options, as {@code -static} does. */
public final class FlagsValue implements IParameterConsumer {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
        if (arguments.isEmpty()) {
            throw new BadInputException(((OptionSpec) option).longestName() + " needs a value");
        } else if (!option.isMultiValue()) {
            option.setValue(arguments.pop());
            return;
        }
        // As for any list, the first value replaces those that the field had.
        List<String> earlier = option.getValue();
        var values = new ArrayList<>(earlier == option.initialValue() ? List.of() : earlier);
        values.add(arguments.pop());
        option.setValue(values);
    }
}
