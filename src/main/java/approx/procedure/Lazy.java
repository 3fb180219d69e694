package approx.procedure;

import java.util.Spliterator;
import java.util.Spliterators;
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
}
