"""The constraints that the solver takes, and the kinds of their arguments.

A signature has a letter for each argument. A capital is an array of what the small letter stands for.
"""

KINDS = {
    "x": "an integer or an integer variable",
    "b": "a Boolean or a Boolean variable",
    "k": "a constant integer",
    "s": "a constant set of integers",
    "X": "an array of integers or integer variables",
    "B": "an array of Booleans or Boolean variables",
    "K": "an array of constant integers",
    "T": "an array of constant Booleans",
}

RELATIONS = {
    **dict.fromkeys(("int_eq", "int_ne", "int_le", "int_lt"), "xx"),
    **dict.fromkeys(("int_lin_eq", "int_lin_ne", "int_lin_le"), "KXk"),
    **dict.fromkeys(("bool_eq", "bool_le", "bool_lt"), "bb"),
    "bool_clause": "BB",
    "set_in": "xs",
}
"""Each also has the forms `NAME_reif` (b <-> it) and `NAME_imp` (b -> it), with a last argument b."""

CONNECTIVES = {
    **dict.fromkeys(("bool_and", "bool_or", "bool_xor"), "bbb"),
    **dict.fromkeys(("array_bool_and", "array_bool_or"), "Bb"),
}
"""The last argument is the truth of the others. In the form `NAME_imp` it only implies them."""

SIGNATURES = {
    **RELATIONS,
    **{name + form: kinds + "b" for name, kinds in RELATIONS.items() for form in ("_reif", "_imp")},
    **CONNECTIVES,
    **{name + "_imp": kinds for name, kinds in CONNECTIVES.items()},
    **dict.fromkeys(("int_plus", "int_times", "int_div", "int_mod", "int_pow", "int_min", "int_max"), "xxx"),
    "int_abs": "xx",
    "bool2int": "bx",
    "bool_not": "bb",
    "bool_lin_eq": "KBx",
    "bool_lin_le": "KBk",
    "array_bool_xor": "B",
    "array_int_maximum": "xX",
    "array_int_minimum": "xX",
    "array_int_element": "xKx",
    "array_bool_element": "xTb",
    "array_var_int_element": "xXx",
    "array_var_bool_element": "xBb",
    "fzn_all_different_int": "X",
    "sched_inverse": "XkXk",
    "sched_regular": "XkKkK",
    "sched_circuit": "Xk",
    "sched_subcircuit": "Xk",
    "fzn_disjunctive": "XX",
    "fzn_disjunctive_strict": "XX",
    "fzn_cumulative": "XXXx",
    "sched_disjunctive_opt": "BXX",
    "sched_disjunctive_strict_opt": "BXX",
    "sched_cumulative_opt": "BXXXx",
    "sched_span": "bxxBXX",
    "sched_alternative": "bxxBXX",
}
"""The arrays of one constraint have equal lengths, except in `bool_clause` and its forms."""

SHORT_FORMS = {("bool_xor", 2): "bool_not"}
"""Calls that are read as another constraint, by name and number of arguments."""
