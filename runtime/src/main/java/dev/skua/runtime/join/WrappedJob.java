package dev.skua.runtime.join;

/** The entry of a plain job that is timed or recorded, or of a future that was queued or running when it was submitted again. */
public final class WrappedJob implements Runnable {
    final Runnable job;
    private final Ticket ticket;

    public WrappedJob(Runnable job, Ticket ticket) {
        this.job = job;
        this.ticket = ticket;
    }

    @Override
    public void run() {
        long start = ticket.started();
        try {
            job.run();
        } finally {
            ticket.ended(start);
        }
    }
}
