"""The paper's checkable statements, and their audit."""
