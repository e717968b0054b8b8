"""A case or a signal in, a frozen result out."""
