"""Branchers: the sources of decisions."""
