"""Baselines, and the loops that drive and time them. None of this is part of the solver."""
