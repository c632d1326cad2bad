"""Post a presolved problem on an engine."""
