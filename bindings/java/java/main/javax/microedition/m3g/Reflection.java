package javax.microedition.m3g;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Calls into hosts. We are not compiled against any, and from the boot class path could not link
 * to one. Whatever is missing gives null, so that calls can be chained.
 */
final class Reflection {
  /** The methods that were asked for, by class and name. Searching anew would slow every bind. */
  private static final ClassValue<Map<String, Method[]>> METHODS =
      new ClassValue<Map<String, Method[]>>() {
        @Override
        protected Map<String, Method[]> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private Reflection() {}

  /** Ours, or if we are on the boot class path, the program's. */
  static ClassLoader loader() {
    ClassLoader own = Reflection.class.getClassLoader();
    return own != null ? own : ClassLoader.getSystemClassLoader();
  }

  static Class<?> find(String name) {
    Class<?> type = find(name, loader());
    return type != null ? type : find(name, Thread.currentThread().getContextClassLoader());
  }

  static boolean isInstance(Object object, String className) {
    Class<?> type = object.getClass();
    while (type != null && !type.getName().equals(className)) {
      type = type.getSuperclass();
    }
    return type != null;
  }

  static boolean has(Object object, String name) {
    return object != null && methods(object.getClass(), name).length > 0;
  }

  static Object call(Object object, String name, Object... arguments) {
    return object != null ? invoke(object.getClass(), object, name, arguments) : null;
  }

  /** Calls a getter that must be there. */
  static int number(Object object, String name) {
    Object value = call(object, name);
    if (!(value instanceof Integer)) {
      throw new IllegalArgumentException(object.getClass().getName() + " has no " + name + "()");
    }
    return (Integer) value;
  }

  static Object field(Object object, String name) {
    try {
      return object.getClass().getField(name).get(object);
    } catch (ReflectiveOperationException missing) {
      return null;
    }
  }

  /** Calls a static method that opens a stream. */
  static InputStream open(String className, String name, Object... arguments) throws IOException {
    Class<?> type = find(className);
    try {
      return type != null ? (InputStream) invoke(type, null, name, arguments) : null;
    } catch (UncheckedIOException failure) {
      throw failure.getCause();
    }
  }

  private static Class<?> find(String name, ClassLoader loader) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException | LinkageError missing) {
      return null;
    }
  }

  private static Method[] methods(Class<?> type, String name) {
    Map<String, Method[]> known = METHODS.get(type);
    Method[] methods = known.get(name);
    if (methods == null) {
      List<Method> named = new ArrayList<>();
      for (Method method : type.getMethods()) {
        if (method.getName().equals(name)) {
          // The method is public, but its class may not be.
          method.setAccessible(true);
          named.add(method);
        }
      }
      methods = named.toArray(new Method[0]);
      known.put(name, methods);
    }
    return methods;
  }

  private static Object invoke(Class<?> type, Object object, String name, Object[] arguments) {
    for (Method method : methods(type, name)) {
      if (method.getParameterCount() == arguments.length && takes(method, arguments)) {
        return invoke(method, object, arguments);
      }
    }
    return null;
  }

  private static boolean takes(Method method, Object[] arguments) {
    for (int i = 0; i < arguments.length; i++) {
      Class<?> type = method.getParameterTypes()[i];
      if (!(type == int.class ? Integer.class : type).isInstance(arguments[i])) {
        return false;
      }
    }
    return true;
  }

  private static Object invoke(Method method, Object object, Object[] arguments) {
    try {
      return method.invoke(object, arguments);
    } catch (IllegalAccessException refused) {
      throw new IllegalStateException(refused);
    } catch (InvocationTargetException thrown) {
      Throwable cause = thrown.getCause();
      if (cause instanceof Error) {
        throw (Error) cause;
      }
      if (cause instanceof IOException) {
        throw new UncheckedIOException((IOException) cause);
      }
      throw cause instanceof RuntimeException
          ? (RuntimeException) cause
          : new IllegalStateException(cause);
    }
  }
}
