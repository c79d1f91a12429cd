"""Whether there is a copy, without counting: heuristics say yes, and facts about the host say no."""
