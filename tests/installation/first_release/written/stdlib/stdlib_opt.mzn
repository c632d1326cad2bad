% From MiniZinc 2.7.1 this is a file of the standard library. Before, it holds the mended copies.
include "../std/redefinitions-2.7.1.mzn";
