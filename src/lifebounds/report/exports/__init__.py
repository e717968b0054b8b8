"""The data beside the page: CSV tables, a VTU file and case files."""
