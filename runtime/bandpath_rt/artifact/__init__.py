"""From bytes to a checked Model. A board frees this package once it has loaded."""
