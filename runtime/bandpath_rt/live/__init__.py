"""The loop on a device: raw samples in, decisions and events out."""
