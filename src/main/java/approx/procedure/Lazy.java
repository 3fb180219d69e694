package approx.procedure;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Streams that compute a row only when the server pulls it. */
final class Lazy {
    private Lazy() {}

    /** @param next gives null at the end */
    static <T> Stream<T> stream(Supplier<@Nullable T> next) {
        return StreamSupport.stream(
                new Spliterators.AbstractSpliterator<T>(Long.MAX_VALUE, Spliterator.ORDERED) {
                    @Override
                    public boolean tryAdvance(Consumer<? super T> action) {
                        return Invocation.explained(() -> {
                            T row = next.get();
                            if (row != null) {
                                action.accept(row);
                            }
                            return row != null;
                        });
                    }
                },
                false);
    }

    /**
     * The same rows, but that whether there is another is answered without computing it. The server asks that before it
     * sends a row, so the client of a plain stream would see each only once the next is done.
     */
    @SuppressWarnings("unchecked") // The proxy hands everything else on to a Stream<T>.
    static <T> Stream<T> withoutLookAhead(Stream<T> rows, BooleanSupplier hasMore) {
        Iterator<T> inner = rows.iterator();
        Iterator<T> iterator = new Iterator<>() {
            @Override
            public boolean hasNext() {
                return hasMore.getAsBoolean();
            }

            @Override
            public T next() {
                return inner.next();
            }
        };
        InvocationHandler handler = (proxy, method, arguments) -> {
            try {
                return method.getName().equals("iterator") ? iterator : method.invoke(rows, arguments);
            } catch (InvocationTargetException failed) {
                throw Objects.requireNonNullElse(failed.getCause(), failed);
            }
        };
        return (Stream<T>) Proxy.newProxyInstance(Lazy.class.getClassLoader(), new Class<?>[] {Stream.class}, handler);
    }
}
