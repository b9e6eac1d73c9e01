"""The primitive graphs of a theory, and the table of their periods."""
