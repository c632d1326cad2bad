"""FlatZinc in, as text or JSON, and the solution stream out."""
