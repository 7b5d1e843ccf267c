package dev.skua.runtime.policy;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The rules applied to a number of workers: who belongs to which group, and whom a thief asks. */
public final class Victims {
    /** The answer of {@link #draw} when a try finds nobody to ask. */
    public static final int NOBODY = -1;

    /**
     * Is passed to {@link #pickGroup} in place of a count of misses when a worker pushes or rebalances. Such tries do
     * not escalate to other groups.
     */
    public static final int NOT_A_STEAL = -1;

    private final StealRules rules;
    private final int[] first;
    private final int[] groupOf;
    private final int[][] nearestFirst;

    /** Gives each group a run of consecutive workers, as near to its share as whole workers allow. */
    public Victims(StealRules rules, int workers) {
        this.rules = rules;
        int groups = rules.groups().size();
        first = new int[groups + 1];
        groupOf = new int[workers];
        nearestFirst = new int[groups][];
        double shares = 0;
        for (int group = 0; group < groups; group++) {
            Group spec = rules.groups().get(group);
            shares += spec.share();
            first[group + 1] = group == groups - 1 ? workers : (int) Math.min(workers, Math.round(shares * workers));
            Arrays.fill(groupOf, first[group], first[group + 1], group);
            nearestFirst[group] = IntStream.range(0, groups)
                    .boxed()
                    .sorted(Comparator.comparing(spec.distance()::get))
                    .mapToInt(Integer::intValue)
                    .toArray();
        }
    }

    public int groups() {
        return nearestFirst.length;
    }

    public int groupOf(int worker) {
        return groupOf[worker];
    }

    public int firstOf(int group) {
        return first[group];
    }

    public int sizeOf(int group) {
        return first[group + 1] - first[group];
    }

    /** The group that an eager thief visits in the given place of its round, counted from 0. */
    public int nearest(int thief, int place) {
        return nearestFirst[groupOf[thief]][place];
    }

    public int distance(int group, int target) {
        return rules.groups().get(group).distance().get(target);
    }

    /**
     * The group that the thief's next try goes to, after {@code misses} misses in a row. For a push or a rebalancing,
     * pass {@link #NOT_A_STEAL}.
     */
    public int pickGroup(int thief, int misses, RandomGenerator random) {
        if (groups() == 1) {
            return 0;
        }
        double left = random.nextDouble();
        int picked = 0;
        for (int target = 0; target < groups() && left >= 0; target++) {
            double chance = misses == NOT_A_STEAL
                    ? rules.pick(groupOf[thief], target)
                    : rules.pick(groupOf[thief], target, misses);
            if (chance > 0) {
                picked = target;
                left -= chance;
            }
        }
        return picked;
    }

    /** The most loaded of as many draws as the rules have choices, or {@link #NOBODY}. */
    public int choose(int thief, int group, IntUnaryOperator load, RandomGenerator random) {
        int best = draw(thief, group, random);
        for (int choice = 1; choice < rules.choices(); choice++) {
            int rival = draw(thief, group, random);
            if (rival != NOBODY && (best == NOBODY || load.applyAsInt(rival) > load.applyAsInt(best))) {
                best = rival;
            }
        }
        return best;
    }

    /** A worker of the group at random, or {@link #NOBODY} if the thief is alone there or draws itself. */
    public int draw(int thief, int group, RandomGenerator random) {
        boolean skipSelf = !rules.includeSelf() && groupOf[thief] == group;
        int candidates = sizeOf(group) - (skipSelf ? 1 : 0);
        if (candidates == 0) {
            return NOBODY;
        }
        int drawn = first[group] + random.nextInt(candidates);
        if (skipSelf) {
            return drawn >= thief ? drawn + 1 : drawn;
        }
        return drawn == thief ? NOBODY : drawn;
    }

    /** A worker at random from all the groups but the thief's, of which there must be one. */
    public int drawAbroad(int thief, RandomGenerator random) {
        int home = groupOf[thief];
        int drawn = random.nextInt(groupOf.length - sizeOf(home));
        return drawn < first[home] ? drawn : drawn + sizeOf(home);
    }
}
