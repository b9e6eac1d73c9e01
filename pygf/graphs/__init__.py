"""Graphs as users state them."""
