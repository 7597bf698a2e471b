"""Runs a control file for the solver. The other side of the exchange is ts/config/sources."""
