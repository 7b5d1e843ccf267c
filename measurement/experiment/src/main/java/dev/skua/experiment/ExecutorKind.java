package dev.skua.experiment;

/** The pool that a live run measures. */
public enum ExecutorKind {
    SKUA,
    FORKJOIN,
    THREADPOOL
}
