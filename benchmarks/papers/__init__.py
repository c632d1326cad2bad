"""The experiments of the papers that the rules come from."""
