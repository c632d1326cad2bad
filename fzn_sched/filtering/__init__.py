"""`filter_tasks`: the filtering rules on a few tasks, with no search."""
