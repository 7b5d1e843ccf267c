package dev.skua.planner.question;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.Recording;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the key {@code limit}. */
public final class LimitSizes {
    private static final Pattern ITEM = Pattern.compile("\\s*(.*\\S)\\s*=\\s*0*([1-9]\\d{0,5})\\s*");

    private LimitSizes() {}

    /** The recorded limits, with the sizes that the scenario gives some of them. */
    public static List<Recording.Limit> of(Scenario scenario, List<Recording.Limit> recorded) {
        List<Recording.Limit> limits = new ArrayList<>(recorded);
        Set<Integer> given = new HashSet<>();
        for (String item :
                scenario.find(PlanKeys.LIMIT).map(text -> text.split(",", -1)).orElse(new String[0])) {
            Matcher sized = ITEM.matcher(item);
            if (!sized.matches()) {
                throw new BadInputException(
                        "limit must be NAME=N with an N from 1 to 999999, as in HikariPool-1=12, not '" + item + "'");
            }
            int number = find(sized.group(1), recorded);
            Recording.Limit limit = recorded.get(number);
            if (!given.add(number)) {
                throw new BadInputException("limit gives '" + limit.name() + "' two sizes; give it one");
            }
            limits.set(number, new Recording.Limit(limit.name(), limit.kind(), Integer.parseInt(sized.group(2))));
        }
        return limits;
    }

    /** By the pool's name, or by the name of its setting if only one pool has that. */
    private static int find(String name, List<Recording.Limit> limits) {
        if (limits.isEmpty()) {
            throw new BadInputException(
                    "limit needs a recording by skua record whose jobs use a connection pool or wait for another thread pool");
        }
        for (Predicate<Recording.Limit> test : List.<Predicate<Recording.Limit>>of(
                limit -> name.equals(limit.name()), limit -> name.equals(limit.kind().setting))) {
            int[] found = IntStream.range(0, limits.size())
                    .filter(number -> test.test(limits.get(number)))
                    .toArray();
            if (found.length == 1) {
                return found[0];
            }
        }
        throw new BadInputException("'" + name
                + "' does not name exactly one of the limits behind this pool, which are "
                + limits.stream()
                        .map(limit -> "'" + limit.name() + "' (" + limit.kind().count(limit.size()) + ")")
                        .collect(Collectors.joining(", "))
                + "; --workers sizes the pool itself");
    }
}
