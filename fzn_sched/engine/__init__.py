"""Lazy clause generation: bounds, the trail, clauses, precedences, conflict analysis and the queue."""
