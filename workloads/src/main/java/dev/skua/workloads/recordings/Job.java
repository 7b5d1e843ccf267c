package dev.skua.workloads.recordings;

/**
 * One recorded job. Times are in seconds from the file's first event.
 *
 * @param part which of the recordings that the file joins it is from
 * @param id unique in the file; 0 unless the agent recorded it
 * @param parent the id of the job that submitted it, or 0
 * @param thread the id of the thread that ran it; 0 if the agent recorded it
 * @param cpuTime negative if it is not known
 * @param isRequest whether it served an HTTP request
 */
record Job(
        int part,
        long id,
        long parent,
        long thread,
        long number,
        double submitted,
        double waited,
        double ran,
        double cpuTime,
        boolean isRequest) {
    double start() {
        return submitted + waited;
    }

    double end() {
        return submitted + waited + ran;
    }
}
