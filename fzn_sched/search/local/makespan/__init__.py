"""Tabu search and list scheduling, for a makespan over precedences and resources alone."""
