"""Simulated annealing on the decisions of any model, with everything else derived from them."""
