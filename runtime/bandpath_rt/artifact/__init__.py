"""From bytes to a checked Model. A board frees these modules once it has loaded."""
