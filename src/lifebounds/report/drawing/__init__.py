"""The structure as something to draw, for the figures and the page alike."""
