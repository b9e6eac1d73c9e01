"""The steps of a construction, and their evaluation in FORM."""
