"""The two programs that users run, over one table of datasheet figures."""
