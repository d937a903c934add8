"""What all other packages share: errors, safe writing of files, units, progress and pictures."""
