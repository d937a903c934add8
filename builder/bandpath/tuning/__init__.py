"""From a raw recording to settings: the preprocessing first, then mu and lam."""
