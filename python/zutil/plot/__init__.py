"""Plots of a run's report and log. They need pandas and matplotlib."""
from .report import Report

__all__ = ["Report"]
