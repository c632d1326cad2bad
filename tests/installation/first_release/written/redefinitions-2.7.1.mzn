% Only read from MiniZinc 2.7.1, which uses its own files.
include "../std/stdlib/stdlib_opt.mzn";
include "../std/nosets.mzn";
