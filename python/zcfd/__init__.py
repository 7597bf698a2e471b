"""The solver's side of Python control files."""
