"""Results as terminal tables, HTML, CSV, VTU and figures."""
