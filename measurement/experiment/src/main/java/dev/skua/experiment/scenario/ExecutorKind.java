package dev.skua.experiment.scenario;

/** The pool that a live run measures. */
public enum ExecutorKind {
    SKUA,
    FORKJOIN,
    THREADPOOL
}
