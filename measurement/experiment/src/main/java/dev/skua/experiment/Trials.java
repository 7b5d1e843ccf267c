package dev.skua.experiment;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.Host;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.Trace;
import java.util.Optional;

/** Sends given jobs once through a real pool, at their own times, with tasks that sleep. */
public interface Trials {
    /**
     * What a trial measured.
     *
     * @param response the response times, counted from the planned arrival times
     * @param noise how the host spoiled the trial, if it did
     */
    record Outcome(Latency response, double latenessMillis, Optional<Doubt> noise, Host host) {}

    int mostWorkers();

    /**
     * Runs one trial. The result is empty if some jobs were still unserved long after the last arrival.
     *
     * @param stream the pool, with the load and the mean service time of the jobs
     * @param jobs the jobs to send, with times in seconds
     */
    Optional<Outcome> run(Scenario stream, Trace jobs) throws InterruptedException;
}
