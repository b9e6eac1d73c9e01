"""Results: exact series for each partition, their numbers, their text and their files."""
