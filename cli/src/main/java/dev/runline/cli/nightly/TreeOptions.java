package dev.runline.cli.nightly;

import dev.runline.cli.programs.FlagsValue;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.checkout.BuildRecipe;
import dev.runline.harness.triage.checkout.Checkout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What is checked out and built, and where. */
final class TreeOptions {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "REPO",
            description = "A git repository to clone (default: test the working folder as it is).")
    @Nullable
    String repository;

    @Parameters(index = "1", arity = "0..1", paramLabel = "BUILDDIR", description = "As --build-dir.")
    @Nullable
    Path buildArgument;

    @Parameters(index = "2", arity = "0..1", paramLabel = "WEBDIR", description = "As --web-dir.")
    @Nullable
    Path webArgument;

    @Option(
            names = {"-b", "--branch", "--tag"},
            paramLabel = "NAME",
            description = "The branch or tag (default: the repository's).")
    @Nullable
    String branch;

    @Option(
            names = "--commit",
            paramLabel = "REV",
            description = "Test this commit of the repository, or of the working folder's.")
    @Nullable
    String commit;

    @Option(
            names = "--build-dir",
            paramLabel = "DIR",
            description = "Where the checkout goes (default: $BUILDDIR, or else --out).")
    @Nullable
    Path buildFolder;

    @Option(
            names = "--web-dir",
            paramLabel = "DIR",
            description = "Where the pages go (default: $WEBDIR, or else --out).")
    @Nullable
    Path webFolder;

    @Option(
            names = {"--no-checkout", "-nocheckout"},
            description = "Use the tree that is in the build folder, and keep it.")
    boolean noCheckout;

    @Option(
            names = {"--keep", "--no-remove", "-noremove"},
            description = "Keep the checkout.")
    boolean keep;

    @Option(
            names = "--build",
            paramLabel = "COMMAND",
            description = "The shell command that builds the tools under test.")
    @Nullable
    String build;

    @Option(
            names = "--build-flags",
            paramLabel = "FLAGS",
            parameterConsumer = FlagsValue.class,
            description = "Given to the build as $RUNLINE_BUILD_FLAGS.")
    String buildFlags = "";

    @Option(
            names = {"--release", "-release"},
            description = "Build with release_build, and with $RUNLINE_BUILD_TYPE as Release.")
    boolean release;

    @Option(
            names = {"--no-build", "-nobuild"},
            description = "Leave out the build.")
    boolean noBuild;

    Checkout checkout(NightlySettings settings, Path out, RunlineInvocation invocation) throws IOException {
        Optional<Path> named = folder(buildFolder, buildArgument, invocation.variable("BUILDDIR"))
                .or(() -> settings.path(null, "build_dir"))
                .map(invocation::resolve);
        if (!noCheckout) {
            return repository != null
                    ? Checkout.fresh(named.orElse(out), keep)
                    : Checkout.inPlace(invocation.directory());
        }
        Optional<Checkout> found = Checkout.existing(
                named.orElse(out),
                Stream.concat(
                                named.stream(),
                                Stream.ofNullable(repository).map(Path::of).map(invocation::resolve))
                        .toList());
        if (found.isEmpty() && repository != null) {
            throw BadInputException.in(
                    named.orElse(out), "there is no tree to use without a checkout; run once with --keep");
        }
        return found.orElse(Checkout.inPlace(invocation.directory()));
    }

    Optional<Path> webFolder(NightlySettings settings, RunlineInvocation invocation) {
        return folder(webFolder, webArgument, invocation.variable("WEBDIR")).or(() -> settings.path(null, "web_dir"));
    }

    /** Also on a night that leaves it out, and tests what an earlier one built. */
    boolean hasBuild(NightlySettings settings) {
        return configuredBuild(settings).isPresent();
    }

    Optional<String> buildCommand(NightlySettings settings) {
        return noBuild ? Optional.empty() : configuredBuild(settings);
    }

    private Optional<String> configuredBuild(NightlySettings settings) {
        return recipe(settings, 1).command();
    }

    BuildRecipe recipe(NightlySettings settings, int jobs) {
        return new BuildRecipe(Optional.ofNullable(build), List.of(), release, buildFlags, jobs)
                .backedBy(settings.tables());
    }

    private static Optional<Path> folder(@Nullable Path option, @Nullable Path argument, Optional<String> variable) {
        return Optional.ofNullable(option)
                .or(() -> Optional.ofNullable(argument))
                .or(() -> variable.map(Path::of));
    }
}
