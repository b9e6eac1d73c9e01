"""Drawings of graphs and of their constructions. They need matplotlib."""
