"""What is to be solved: a filter or a matrix, a constraint, and the spec that names them."""
