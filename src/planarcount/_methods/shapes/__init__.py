"""An unnumbered family as a sum of patterns, each of which the other methods take on its own."""
