"""From whatever a user gives as a graph, be it a name, a file or an object, to a stored graph."""
