"""The FlatZinc builtins: `poster` states them as clauses, precedences and the compiled propagators here."""
