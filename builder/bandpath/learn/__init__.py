"""From recordings and their labels to a detector's settings. CONTRIBUTING.md follows the way through."""
