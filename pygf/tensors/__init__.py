"""Partitions of indices, their bilinear forms and duals."""
