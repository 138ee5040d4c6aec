"""Run integer linear programming (ILP) engines, through PuLP or directly, and export instances as files for them."""
