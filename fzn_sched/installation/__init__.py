"""What MiniZinc needs in order to use this installation of the solver."""
