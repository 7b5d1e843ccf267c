package dev.skua.experiment;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One engine's answer for one cell.
 *
 * @param reason why the verdict is not {@code ok}
 * @param details further figures by their names in JSON: numbers, texts, records, and lists and maps of them
 */
public record Result(
        String engine,
        Scenario scenario,
        Verdict verdict,
        @Nullable String reason,
        @Nullable Estimate response,
        Map<String, Object> details) {

    /** A result with no figures. */
    public static Result refusal(String engine, Scenario scenario, Verdict verdict, String reason) {
        return new Result(engine, scenario, verdict, reason, null, Map.of());
    }

    /** A result that is {@code ok}, or {@code imprecise} if there is a doubt. */
    public static Result measured(
            String engine,
            Scenario scenario,
            Optional<String> doubt,
            @Nullable Estimate response,
            Map<String, Object> details) {
        return new Result(
                engine,
                scenario,
                doubt.isEmpty() ? Verdict.OK : Verdict.IMPRECISE,
                doubt.orElse(null),
                response,
                details);
    }

    /** The same figures with the verdict {@code imprecise}. */
    public Result doubted(String doubt) {
        return new Result(engine, scenario, Verdict.IMPRECISE, doubt, response, details);
    }

    /** The same result with one more figure. */
    public Result with(String name, Object figure) {
        Map<String, Object> more = new LinkedHashMap<>(details);
        more.put(name, figure);
        return new Result(engine, scenario, verdict, reason, response, more);
    }
}
