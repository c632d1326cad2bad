"""Branching, and the strategies that share a thread's time between improving and proving."""
