/** A Spark job that spreads the parts of one query over servers that hold the same store. */
package approx.spark;
