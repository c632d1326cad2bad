% See stdlib/stdlib_opt.mzn.
