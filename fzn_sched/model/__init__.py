"""The problem as plain data, and the evaluator that checks a solution against it."""
