package dev.runline.harness.process.worker;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Private fields of the JDK, through fields.c. JNI checks nothing, so these methods do. Needs the native parts. */
final class JdkFields {
    private JdkFields() {}

    static @Nullable Object ofClass(String className, String name) throws ReflectiveOperationException {
        Field field = Class.forName(className).getDeclaredField(name);
        if (!Modifier.isStatic(field.getModifiers()) || field.getType().isPrimitive()) {
            throw new NoSuchFieldException(name);
        }
        return getStatic(field.getDeclaringClass(), field);
    }

    /** What sets a field of that object. */
    static <T> Consumer<T> setter(@Nullable Object owner, String className, String name, Class<T> type)
            throws ReflectiveOperationException {
        Field field = Class.forName(className).getDeclaredField(name);
        if (owner == null
                || !field.getDeclaringClass().isInstance(owner)
                || Modifier.isStatic(field.getModifiers())
                || !field.getType().equals(type)) {
            throw new NoSuchFieldException(name);
        }
        return value -> put(owner, field, value);
    }

    private static native @Nullable Object getStatic(Class<?> owner, Field field);

    private static native void put(Object target, Field field, Object value);
}
