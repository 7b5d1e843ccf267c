package dev.skua.experiment.stats;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.OutOfTime;
import dev.skua.experiment.doubt.SampleDoubt;
import java.util.Optional;
import java.util.function.Function;

/**
 * Decides when a run has enough data, in two stages, as Stein's procedure does. A queue's calm stretches have both a
 * low mean and a narrow interval, so a run that stopped at its first narrow interval would report a calm stretch too
 * often.
 *
 * <p>The <em>pilot</em> goes on until it shows a steady state and a rough mean. That fixes the length of the
 * <em>confirmation</em>, for which the pilot is also the warm-up. Only the confirmation is reported. It is planned with
 * a margin, so that it seldom fails, and passing says little about its data.
 */
public final class StoppingRule {
    /** The pilot's half-width, as a multiple of the one aimed for. The pilot then takes a quarter of the time. */
    private static final double PILOT_SLACK = 2;

    /** The widest relative half-width for a pilot. A rougher pilot says too little about the variance. */
    private static final double ROUGHEST_PILOT = 0.1;

    /**
     * The safety factor on the confirmation's planned length. Two variances from 20 batches each differ by more than
     * this factor about one time in eight.
     */
    public static final double MARGIN = 1.7;

    /**
     * A confirmation whose half-width is more than this multiple of the aim goes on, even if it has the precision asked
     * for.
     */
    private static final double MOST_OVER_AIM = 1.5;

    private static final double LEAST_EXTENSION = 1.4;
    private static final double MOST_EXTENSION = 4;

    private final double precision;
    private final double aim;
    private final boolean replicated;
    private double confirmsFrom;
    private double confirmsAt = Double.POSITIVE_INFINITY;
    private boolean confirmed;

    /**
     * Starts the pilot.
     *
     * @param aim the precision that the confirmation is planned for, which may be finer than that asked for
     * @param replicated whether the number of independent replications takes the place of time
     */
    public StoppingRule(double precision, double aim, boolean replicated) {
        this.aim = aim;
        this.precision = precision;
        this.replicated = replicated;
    }

    public boolean isInPilot() {
        return confirmsAt == Double.POSITIVE_INFINITY;
    }

    /** When the confirmation is to be tested; never, during the pilot. */
    public double confirmsAt() {
        return confirmsAt;
    }

    /**
     * Tests the pilot, or the confirmation if it is due, and says whether the run may stop.
     *
     * @param warmUp the time before which the pilot ignores the data
     * @param check gives a reason why a stretch is not typical of the scenario, if there is one
     */
    public boolean test(TimeSeries responses, double warmUp, double now, Function<Summary, Optional<Doubt>> check) {
        if (isInPilot()) {
            double rough = Math.max(aim, Math.min(PILOT_SLACK * aim, ROUGHEST_PILOT));
            responses
                    .summarize(warmUp, now)
                    .filter(pilot -> pilot.doubt(rough, replicated).isEmpty())
                    .ifPresent(pilot -> {
                        confirmsFrom = now;
                        confirmsAt = now + Math.max(now, (now - pilot.start()) * shortfall(pilot));
                    });
        } else if (!confirmed && now >= confirmsAt) {
            Optional<Summary> fresh = responses.summarize(confirmsFrom, now);
            confirmed = fresh.filter(this::isPrecise)
                    .filter(each -> check.apply(each).isEmpty())
                    .isPresent();
            double extension = Math.max(
                    LEAST_EXTENSION, Math.min(fresh.map(this::shortfall).orElse(0.0), MOST_EXTENSION));
            confirmsAt = confirmed ? now : confirmsFrom + (now - confirmsFrom) * extension;
        }
        return confirmed;
    }

    /**
     * Tests only the width of the confirmation's interval. The pilot has shown that batches of this length are
     * independent, and testing that again would only select among the data.
     */
    private boolean isPrecise(Summary fresh) {
        return fresh.batches().halfWidth()
                <= Math.min(precision, MOST_OVER_AIM * aim) * fresh.batches().mean();
    }

    /** The factor by which a stretch must be lengthened to reach the aim, including {@link #MARGIN}. */
    private double shortfall(Summary stretch) {
        double ratio = stretch.batches().halfWidth() / (aim * stretch.batches().mean());
        return Double.isNaN(ratio) ? 0 : MARGIN * ratio * ratio;
    }

    /** Where the data to report begin. A run that was cut short reports all after its warm-up. */
    public double reportsFrom(double warmUp) {
        return confirmed ? confirmsFrom : warmUp;
    }

    /** Why the summary of what is reported falls short, if it does. */
    public Optional<Doubt> doubt(Optional<Summary> reported, Function<Summary, Optional<Doubt>> check) {
        if (reported.isEmpty()) {
            return Optional.of(SampleDoubt.Plain.TOO_FEW_JOBS);
        } else if (confirmed) {
            return Optional.empty();
        }
        return check.apply(reported.get()).or(() -> reported.get().doubt(precision, replicated));
    }

    public Optional<Doubt> lackOfConfirmation() {
        return confirmed ? Optional.empty() : Optional.of(OutOfTime.Plain.UNCONFIRMED);
    }
}
