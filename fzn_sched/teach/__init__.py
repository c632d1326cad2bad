"""What shows a learner how the solver reasons."""
