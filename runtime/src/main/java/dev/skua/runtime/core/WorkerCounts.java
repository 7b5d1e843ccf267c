package dev.skua.runtime.core;

import dev.skua.runtime.queue.PaddedLong;

/**
 * How many workers are in each state, and how many may be. Any thread may read this, and only {@link IdleWorkers}
 * changes it.
 *
 * <p>A worker is <em>active</em> while it is busy or searching, and there is a <em>vacancy</em> while fewer are active
 * than the pool's size. A blocked worker is not active, so blocking makes a vacancy. The pool is <em>at its cap</em>
 * when the workers that are not idle are as many as its size and its spares together.
 */
public abstract class WorkerCounts {
    public static final int MAX_WORKERS = 0x7fff;
    /** As high as the default cap rises. Common limits on a user's threads begin not far above. */
    public static final int HIGHEST_CAP = 4096;
    /** More than any system can start, and few enough for the counts to share a word. */
    private static final int MOST_SPARES = 1 << 19;

    // The fields of the word, from the lowest bits up. Vacancies are negative while too many are active, and so have an
    // offset.
    static final long SEARCHING = 1;
    static final long NOT_IDLE = 1L << 20;
    static final long VACANCY = 1L << 40;
    private static final long NO_VACANCY = VACANCY << 21;
    /** Set in an elastic pool while its watcher sleeps, so that one comparison covers both reasons to signal. */
    private static final long UNWATCHED = 1L << 62;

    final PaddedLong counts;

    volatile int size;
    volatile int maxSpares;
    /** The workers that have announced a wait or were found blocked. */
    volatile int blocked;
    /** Whether more workers are expected to be blocked than have been found, so that any busy one may be. */
    volatile boolean expectsMoreThanFound;

    WorkerCounts(Settings settings) {
        size = settings.workers();
        maxSpares = Math.min(settings.maxSpares(), MOST_SPARES);
        counts = new PaddedLong(NO_VACANCY + size * VACANCY + (settings.elastic() ? UNWATCHED : 0));
    }

    private static int searching(long word) {
        return (int) (word & (NOT_IDLE - 1));
    }

    static int notIdle(long word) {
        return (int) ((word & (VACANCY - 1)) / NOT_IDLE);
    }

    static int vacancies(long word) {
        return (int) ((word & (UNWATCHED - 1)) / VACANCY - NO_VACANCY / VACANCY);
    }

    /** False in the usual case, in which a thread that has queued a task need do nothing more. */
    static boolean needsSignal(long word) {
        return word >= NO_VACANCY + VACANCY;
    }

    final boolean needsSignal() {
        return needsSignal(counts.get());
    }

    /** The number of fixed workers. */
    public final int size() {
        return size;
    }

    /** The present cap on spares. */
    public final int maxSpares() {
        return maxSpares;
    }

    final int maxThreads() {
        return size + maxSpares;
    }

    public final int searching() {
        return searching(counts.get());
    }

    public final int blocked() {
        return blocked;
    }

    public final boolean hasVacancy() {
        return vacancies(counts.get()) > 0;
    }

    /** Whether there is a vacancy, and no searcher that would find a waiting task. */
    final boolean needsWorker() {
        return needsWorker(counts.get());
    }

    private static boolean needsWorker(long word) {
        return searching(word) == 0 && vacancies(word) > 0;
    }

    /** Whether a worker is needed, and the cap allows one more. */
    public final boolean wantsWake() {
        return wantsWake(0);
    }

    final boolean wantsWake(int beyondCap) {
        long word = counts.get();
        return needsWorker(word) && notIdle(word) < maxThreads() + beyondCap;
    }

    /** Whether a worker is needed, and only the cap keeps one from coming. */
    public final boolean isHeldByCap() {
        long word = counts.get();
        return needsWorker(word) && notIdle(word) >= maxThreads();
    }

    public final boolean isAtCap() {
        return notIdle(counts.get()) >= maxThreads();
    }

    /** By how many threads the pool is beyond its cap; negative below it. */
    public final int beyondCap() {
        return notIdle(counts.get()) - maxThreads();
    }

    /** Whether fewer workers run tasks than may. */
    final boolean hasSlack() {
        long word = counts.get();
        return vacancies(word) + searching(word) > 0;
    }

    /** How many workers may run tasks or be blocked in them, as things stand. */
    final int mostAtWork() {
        long word = counts.get();
        return Math.min(notIdle(word) + vacancies(word), maxThreads());
    }

    /** Whether no spare could replace one more blocked worker. */
    final boolean hasNoSpareLeft() {
        return blocked >= maxSpares;
    }

    /** Whether at least half of the threads that the pool may have are blocked. */
    final boolean isShortOfThreads() {
        return 2 * blocked >= maxThreads();
    }

    public final boolean isUnwatched() {
        return counts.get() >= UNWATCHED;
    }

    /** Records whether the watcher sleeps, and says whether that is a change. */
    public final boolean setUnwatched(boolean unwatched) {
        for (long word = counts.get(); (word >= UNWATCHED) != unwatched; word = counts.get()) {
            if (counts.compareAndSet(word, word ^ UNWATCHED)) {
                return true;
            }
        }
        return false;
    }
}
