"""Exact functions of eps, which every layer uses."""
