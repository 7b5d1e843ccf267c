package dev.skua.agent.weaving;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.pool.TypePool;
import org.jspecify.annotations.Nullable;

/** Applies the probes of some libraries to the classes that are loaded, and to those that load until it is removed. */
public final class Weaver implements ClassFileTransformer {
    /** A probe, and its place in the {@link HookTable}. */
    private record Site(Library library, Probe probe, int slot) {}

    private final ByteBuddy byteBuddy = new ByteBuddy(ClassFileVersion.JAVA_V17)
            .with(TypeValidation.DISABLED)
            .with(Implementation.Context.Disabled.Factory.INSTANCE)
            .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE);

    private final List<Site> sites = new ArrayList<>();
    private final Set<String> probedClasses = new HashSet<>();

    /** The classes whose subclasses are probed too. */
    private final Set<String> bases = new HashSet<>();

    private final Set<String> changed = ConcurrentHashMap.newKeySet();
    private final Instrumentation instrumentation;
    private final HookTable table;
    private final Consumer<String> notes;

    /** {@code notes} receives a message for each library that is skipped, and for each hook that fails. */
    public Weaver(Instrumentation instrumentation, Access access, List<Library> libraries, Consumer<String> notes)
            throws ReflectiveOperationException {
        this.instrumentation = instrumentation;
        this.notes = notes;
        table = new HookTable(access);
        for (Library library : libraries) {
            for (Probe probe : library.probes()) {
                sites.add(new Site(library, probe, sites.size()));
                probedClasses.add(probe.className());
                if (probe.coversSubclasses()) {
                    bases.add(probe.className());
                }
            }
        }
    }

    /** Instruments the classes. Returns false, and changes nothing, if another recording is running. */
    public boolean install() throws ReflectiveOperationException {
        if (!table.claim(sites.stream().map(this::guarded).toList())) {
            return false;
        }
        // The JVM shows a transformer no class that the transformer itself loads, so those of the JDK are loaded first.
        for (String name : probedClasses) {
            if (name.startsWith("java.")) {
                Class.forName(name, false, null);
            }
        }
        instrumentation.addTransformer(this, true);
        retransform(type -> probedClasses.contains(type.getName()) || baseOf(type) != null);
        return true;
    }

    /** Restores every class that was changed. */
    public void remove() throws IllegalAccessException {
        try {
            instrumentation.removeTransformer(this);
            retransform(type -> changed.contains(type.getName()));
        } finally {
            table.release();
        }
    }

    private BiFunction<Object, @Nullable Object[], @Nullable Object> guarded(Site site) {
        Probe.Hook hook = site.probe.hook();
        return (self, arguments) -> {
            try {
                return hook.call(self, arguments);
            } catch (RuntimeException | LinkageError failure) {
                // The message of an exception can quote the application's data.
                notes.accept("the agent failed in its code for " + site.library.name() + " with "
                        + failure.getClass().getSimpleName() + ", so jobs may be missing");
                return null;
            }
        };
    }

    /** The nearest superclass whose subclasses are probed. */
    private @Nullable String baseOf(Class<?> type) {
        Class<?> parent = type.getSuperclass();
        return parent == null ? null : bases.contains(parent.getName()) ? parent.getName() : baseOf(parent);
    }

    /**
     * Retransforms the chosen classes in one call, so that the application's threads are stopped only once. If that
     * call fails, it has changed nothing, and each class is tried alone.
     */
    private void retransform(Predicate<Class<?>> isChosen) {
        Class<?>[] loaded = instrumentation.getAllLoadedClasses();
        Class<?>[] chosen = Arrays.stream(loaded)
                .filter(isChosen)
                .filter(instrumentation::isModifiableClass)
                .toArray(Class<?>[]::new);
        if (!tryRetransform(chosen)) {
            Arrays.stream(chosen)
                    .filter(type -> !tryRetransform(type))
                    .forEach(type -> notes.accept("the JVM refused to change the class " + type.getName()));
        }
    }

    private boolean tryRetransform(Class<?>... types) {
        try {
            instrumentation.retransformClasses(types);
            return true;
        } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError refused) {
            return false;
        }
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String internalName,
            @Nullable Class<?> loaded,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        if (internalName == null || loader == Weaver.class.getClassLoader()) {
            return null;
        }
        String name = internalName.replace('/', '.');
        try {
            String base = loaded != null ? baseOf(loaded) : baseOf(name, bytes, loader);
            return probedClasses.contains(name) || base != null ? weave(name, base, bytes, loader, domain) : null;
        } catch (RuntimeException | LinkageError failure) {
            if (probedClasses.contains(name) || loaded != null) {
                notes.accept("the agent cannot read the class " + name + " of this version, and skipped it");
            }
            return null;
        }
    }

    /**
     * Like {@link #baseOf(Class)}, for a class that is still being loaded. It reads class files, since the superclasses
     * may not be loaded yet.
     */
    private @Nullable String baseOf(String name, byte[] bytes, @Nullable ClassLoader loader) {
        // The overridden methods are a pool's beforeExecute and afterExecute. Most classes are ruled out without
        // parsing.
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        if (!text.contains("beforeExecute") && !text.contains("afterExecute")) {
            return null;
        }
        TypeDescription type =
                types(locator(name, bytes, loader)).describe(name).resolve();
        for (TypeDescription.Generic above = type.getSuperClass(); above != null; above = above.getSuperClass()) {
            if (bases.contains(above.asErasure().getName())) {
                return above.asErasure().getName();
            }
        }
        return null;
    }

    private static ClassFileLocator locator(String name, byte[] bytes, @Nullable ClassLoader loader) {
        return new ClassFileLocator.Compound(
                ClassFileLocator.Simple.of(name, bytes), ClassFileLocator.ForClassLoader.of(loader));
    }

    private static TypePool types(ClassFileLocator locator) {
        return TypePool.Default.WithLazyResolution.of(locator);
    }

    private byte @Nullable [] weave(
            String name,
            @Nullable String base,
            byte[] bytes,
            @Nullable ClassLoader loader,
            @Nullable ProtectionDomain domain) {
        ClassFileLocator locator = locator(name, bytes, loader);
        TypePool types = types(locator);
        TypeDescription type = types.describe(name).resolve();
        DynamicType.Builder<?> builder = byteBuddy.decorate(type, locator);
        boolean isChanged = false;
        for (Site site : sites) {
            Probe probe = site.probe;
            boolean applies = probe.className().equals(name)
                    ? isKnown(site.library, types, domain)
                    : probe.coversSubclasses() && probe.className().equals(base) && declares(type, probe);
            if (applies && probe.effect() != Probe.Effect.NONE) {
                builder = builder.visit(
                        Advices.of(probe.effect(), table.field, site.slot).on(probe.methods()));
                isChanged = true;
            }
        }
        if (!isChanged) {
            return null;
        }
        changed.add(name);
        return builder.make(types).getBytes();
    }

    private static boolean declares(TypeDescription type, Probe probe) {
        return !type.getDeclaredMethods().filter(probe.methods()).isEmpty();
    }

    private boolean isKnown(Library library, TypePool types, @Nullable ProtectionDomain domain) {
        boolean isKnown = library.probes().stream().allMatch(probe -> {
            TypePool.Resolution type = types.describe(probe.className());
            return type.isResolved() && declares(type.resolve(), probe);
        });
        if (!isKnown) {
            notes.accept("the agent knows " + library.name() + ", and skipped " + jarOf(domain));
        }
        return isKnown;
    }

    /** The name of the jar, which mostly has the version in it, and none of its path. */
    private static String jarOf(@Nullable ProtectionDomain domain) {
        return Optional.ofNullable(domain)
                .map(ProtectionDomain::getCodeSource)
                .map(CodeSource::getLocation)
                .map(URL::getPath)
                .filter(path -> path.contains(".jar"))
                .map(path -> path.substring(0, path.lastIndexOf(".jar") + ".jar".length()))
                .map(path -> "the version in " + path.substring(path.lastIndexOf('/') + 1))
                .orElse("the version that this JVM runs");
    }
}
