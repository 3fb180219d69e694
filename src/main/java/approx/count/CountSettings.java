package approx.count;

import java.util.OptionalLong;

/**
 * What holds for each part of one count.
 *
 * @param timed the clock may end the count at any point
 * @param failure the chance that one part's interval may miss
 */
record CountSettings(OptionalLong maxDegree, boolean timed, double failure, int concurrency) {}
