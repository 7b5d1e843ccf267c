package dev.skua.cli;

import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.planner.question.PlanKeys;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists a command's options under headings, with the common ones first. */
final class HelpGroups {
    private record Group(String heading, List<Key<?>> keys) {}

    private static final Group TRACES = new Group(
            "Traces",
            Stream.of(
                            List.of(Keys.TRACE),
                            TraceKeys.ALL,
                            List.of(PlanKeys.SPREAD, PlanKeys.FROM, PlanKeys.TO, PlanKeys.SERVED_BY))
                    .<Key<?>>flatMap(List::stream)
                    .toList());
    private static final Group COSTS = new Group("Costs of a real pool", List.of(Keys.WAKE_COST, Keys.STEAL_COST));

    /** The headings and their options. An option in none of these groups is listed under {@link #COMMON}. */
    private static final List<Group> GROUPS = List.of(
            new Group(
                    "The jobs",
                    List.of(
                            Keys.GAPS,
                            Keys.BATCH,
                            Keys.CHILDREN,
                            Keys.CHILD_MEAN,
                            Keys.CAPACITY,
                            Keys.SPAWN_RATE,
                            Keys.SPAWN_BY_LOAD,
                            Keys.INITIAL_LOAD)),
            TRACES,
            new Group(
                    "Stealing",
                    List.of(
                            Keys.STEAL_UNIT,
                            Keys.TAKE,
                            Keys.THRESHOLD,
                            Keys.CHOICES,
                            Keys.INCLUDE_SELF,
                            Keys.ON_EMPTY,
                            Keys.LOW_WATER,
                            Keys.PROBE_RATE,
                            Keys.PROBE_BUDGET,
                            Keys.TRANSFER_DELAY,
                            Keys.TRANSFER_LAW,
                            MakespanKeys.TRANSFERS,
                            MakespanKeys.STEAL_THRESHOLD)),
            new Group("Pushing and rebalancing", List.of(Keys.PUSH_RATE, Keys.REBALANCE_RATE, Keys.REBALANCE_BY_LOAD)),
            new Group(
                    "Nodes and clusters",
                    List.of(
                            Keys.NODES,
                            Keys.LOCALITY,
                            Keys.ESCALATE,
                            Keys.REMOTE_COST,
                            Keys.CLUSTER,
                            MakespanKeys.CLUSTERS,
                            MakespanKeys.TOPOLOGY,
                            MakespanKeys.LATENCY_MATRIX,
                            MakespanKeys.VICTIMS,
                            MakespanKeys.REMOTE_CHANCE,
                            MakespanKeys.REMOTE_SHARE)),
            new Group(
                    "Real threads",
                    List.of(
                            Keys.TASK,
                            Keys.MEAN_SERVICE,
                            Keys.EXECUTOR,
                            Keys.ARRIVALS,
                            Keys.REPEAT,
                            LiveCommand.REPEATS,
                            LiveCommand.METRICS_PORT,
                            LiveCommand.METRICS_ADDRESS,
                            MakespanKeys.LIVE,
                            MakespanKeys.IDEAL_TIME)),
            COSTS,
            new Group("Further output", List.of(Keys.UNTIL, Keys.WINDOW, MakespanKeys.TIMELINE, MakespanKeys.LIMITS)));

    private static final String COMMON = "Common options";

    private HelpGroups() {}

    static void apply(CommandSpec spec) {
        spec.usageMessage()
                .sectionMap()
                .put(
                        UsageMessageSpec.SECTION_KEY_OPTION_LIST,
                        help -> Stream.concat(Stream.of(COMMON), GROUPS.stream().map(Group::heading))
                                .map(heading -> section(help, heading))
                                .collect(Collectors.joining()));
    }

    private static String section(Help help, String heading) {
        List<OptionSpec> options = help.commandSpec().options().stream()
                .filter(option -> headingOf(option, help.commandSpec()).equals(heading))
                .sorted(Comparator.comparing(OptionSpec::usageHelp))
                .toList();
        return options.isEmpty() ? "" : String.format("%n%s:%n%s", heading, help.optionListExcludingGroups(options));
    }

    private static String headingOf(OptionSpec option, CommandSpec command) {
        return (command.name().equals(PlanCommand.NAME) ? List.of(TRACES, COSTS) : GROUPS)
                .stream()
                        .filter(group -> group.keys.stream()
                                .anyMatch(key -> option.longestName().equals("--" + key)))
                        .map(Group::heading)
                        .findFirst()
                        .orElse(COMMON);
    }
}
