"""From a graph to a construction."""
