"""Nederlof's algorithm, "Detecting and Counting Small Patterns in Planar Graphs in Subexponential Parameterized Time".

Each file is one lemma, named in its docstring by the paper's title and LaTeX label. docs/paper.md is the map, and lists
where the code departs from the print.

The paper's reductions output subproblems and later combine their answers. Here a reduction takes a function that
answers a subproblem, calls it on each child, and returns the parent's answer.
"""
