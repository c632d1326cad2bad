"""Turn floats that integer variables determine into scaled integers, exactly. Start at translation.py."""
