"""What users call: computing, results, their notations, and runs of many graphs."""
