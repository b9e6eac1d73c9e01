"""Running FORM."""
