"""How each part of the stored results is computed from prices."""
