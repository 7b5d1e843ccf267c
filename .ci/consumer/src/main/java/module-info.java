module example {
    requires dev.skua.runtime;
}
