"""Numbers for exact results: balls with proven errors, and quick floats for pictures."""
