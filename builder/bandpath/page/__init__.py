"""`bandpath label`: a page on which recordings are seen and marked (static/), and the server behind it."""
