/** A work-stealing executor. Start at {@link dev.skua.runtime.Scheduler}. */
@SuppressWarnings("module") // The harness modules are built after this one.
module dev.skua.runtime {
    requires org.jctools.core.jdk11;
    requires static java.management;
    requires static jdk.jfr;
    requires static com.sun.jna;
    requires static micrometer.core;
    requires static transitive org.jspecify;

    exports dev.skua.runtime;
    exports dev.skua.runtime.harness to
            dev.skua.live;
    exports dev.skua.runtime.policy to
            dev.skua.experiment,
            dev.skua.live,
            dev.skua.models,
            dev.skua.simulator;
}
