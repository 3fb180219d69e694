package approx.enumerate;

import approx.call.Config;
import approx.call.ConfigKey;
import approx.oracle.ApproxException;

/** What a stream says when it ends before its last candidate, as {@code onSparse} asks. */
record EarlyEnd(Config config) {
    private static final String ADVICE = " To end such a stream without an error, set onSparse: 'stop'.";

    long maxProbes() {
        return config.find(ConfigKey.MAX_PROBES).orElse(Long.MAX_VALUE);
    }

    /** Without a row there is no column to mark it in. */
    boolean isAnError(long rowsGiven) {
        ConfigKey.OnSparse onSparse = config.get(ConfigKey.ON_SPARSE);
        return onSparse == ConfigKey.OnSparse.FAIL || (onSparse == ConfigKey.OnSparse.MARK && rowsGiven == 0);
    }

    ApproxException tooSparse(long rowsGiven) {
        return new ApproxException("The stream gave up after " + rowsGiven + " rows: answers are rarer than gamma ("
                + config.get(ConfigKey.GAMMA)
                + ") allows for, and there may be more. Lower gamma; 0 visits every candidate."
                + ADVICE);
    }

    ApproxException outOfProbes(long rowsGiven) {
        return new ApproxException("The stream gave up after " + rowsGiven + " rows: maxProbes (" + maxProbes()
                + ") was reached, and there may be more. Raise it." + ADVICE);
    }
}
