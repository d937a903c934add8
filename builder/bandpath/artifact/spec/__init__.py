"""The settings of an artifact, and the TOML file that holds them."""
