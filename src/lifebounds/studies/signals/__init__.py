"""What the studies of PSDs and records share."""
