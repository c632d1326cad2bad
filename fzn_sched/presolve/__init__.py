"""From a Model to a Problem: the few forms that the engine takes, with the scheduling structure recovered.

Every step keeps all solutions, as far as the output variables tell them apart.
"""
