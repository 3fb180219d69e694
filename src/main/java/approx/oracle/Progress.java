package approx.oracle;

import java.util.Locale;

/** Words that several operations give to {@link Guard#report}. */
public final class Progress {
    private Progress() {}

    public static String swept(double done, double all) {
        return String.format(Locale.ROOT, "sweeping, %.1f%% done", all > 0 ? Math.floor(1000 * done / all) / 10 : 0);
    }
}
