/** Generated graphs and folders of import files, and the stores that are built from them. */
package approx.tools.data;
