"""Plain data from users' files becomes validated cases, PSDs and records."""
