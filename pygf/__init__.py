"""Graphical functions with spin."""
