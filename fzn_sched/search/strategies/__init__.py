"""The ways to search, and the portfolio in which they take turns."""
