"""Many graphs at once: each in a process of its own, here or on a cluster, with results kept."""
