"""Lets Debian 12's ParaView 5.11.0 load Python plugins. Its loader imports a function that Python 3.11 dropped."""
import inspect

vars(inspect).setdefault("getargspec", inspect.getfullargspec)
